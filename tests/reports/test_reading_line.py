from small_files import read, yearly

from monotrend.reports.reading_line import reading_line


def test_a_plain_file_takes_a_short_line():
    line = reading_line(read(yearly(1, 2, "NA", 4)).input)
    assert line == "Read 'flow' against 'year' (years): 3 of 4 rows used."


def test_the_line_states_every_choice_that_was_made():
    rows = [f"{site},2001-{k:02},{k},{k % 2},0.5,{k}" for k in range(1, 13) for site in "ABC"]
    reading = read(
        "\n".join(["site,month,zinc,code,low,flow", *rows]),
        by="site",
        where=["site!=C", "code=0,1"],
        flag="code=1",
        limit="low",
        covariate="flow",
        repeats="first",
        start="2001-03",
        aggregate="quarter:max",
    )
    assert reading_line(reading.input) == (
        "Read 'zinc' against 'month' (year-month dates), by 'site', where site!=C and code=0,1, "
        "with non-detects from 'code'=1 and limits from 'low' and the covariate 'flow', taking the "
        "first row of each time: 24 of 36 rows read. Tested each quarter's maximum, from 2001-03."
    )
