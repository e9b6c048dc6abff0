FROM python:3.11-slim AS install
RUN python -m venv /opt/monotrend
COPY . /source
RUN /opt/monotrend/bin/pip install --no-cache-dir /source

FROM python:3.11-slim
COPY --from=install /opt/monotrend /opt/monotrend
RUN useradd --uid 10001 --no-create-home monotrend \
    && install -d -o monotrend /tables /var/cache/monotrend
USER 10001
ENV PATH=/opt/monotrend/bin:$PATH \
    NUMBA_CACHE_DIR=/var/cache/monotrend/numba \
    MPLCONFIGDIR=/var/cache/monotrend/matplotlib \
    MONOTREND_HOST=0.0.0.0 \
    MONOTREND_PORT=8000

# Compiled now, the kernels only have to load when a container starts on the same kind of CPU.
RUN ["python", "-c", "from monotrend.service.server import worker_app; worker_app()"]
# numba reads its cache only where it can write, so each container gets a copy of its own.
VOLUME /var/cache/monotrend

EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=180s \
    CMD ["python", "-c", "import http.client, os; api = http.client.HTTPConnection('127.0.0.1', int(os.environ['MONOTREND_PORT'])); api.request('GET', '/healthz'); raise SystemExit(api.getresponse().status != 200)"]
CMD ["monotrend", "serve"]
