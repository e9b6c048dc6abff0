# docker compose up --build                 the API, at http://127.0.0.1:8000
# docker compose --profile generate ...     more tables: see docs/service.md

x-container: &container
  build: .
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

# Whoever reaches a Dask scheduler can run code on it, so these have no way in or out.
x-generator: &generator
  <<: *container
  profiles: [generate]
  networks: [cluster]
  init: true
  healthcheck:
    disable: true

services:
  api:
    <<: *container
    command: [monotrend, serve, --tables, /tables]
    environment:
      MONOTREND_WORKERS: ${MONOTREND_WORKERS:-1}
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["tables:/tables:ro"]
    restart: unless-stopped

  scheduler:
    <<: *generator
    command:
      [dask, scheduler, --host, "tcp://scheduler:8786",
       --no-dashboard, --dashboard-address, "127.0.0.1:0"]

  worker:
    <<: *generator
    # Unless it is given an interface, a worker listens on all of them.
    command:
      [dask, worker, "tcp://scheduler:8786", --interface, eth0, --nthreads, "1",
       --no-dashboard, --dashboard-address, "127.0.0.1:0"]
    depends_on: [scheduler]

  job:
    <<: *generator
    command:
      [monotrend, tables, build, --out, /tables, --scheduler, "tcp://scheduler:8786",
       --n, "${TABLES_N:-1001:1010}", --permutations, "${TABLES_PERMUTATIONS:-1000000}"]
    volumes: ["tables:/tables"]
    depends_on: [scheduler, worker]

networks:
  cluster:
    internal: true

volumes:
  tables:
