"""Windows and service times in tables."""

from datetime import time, timedelta

import pytest
from table_files import ON_THE_GLOBE, flags, one_shop, warned


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("earliest,latest,service_time", "9:30,14:00,15"),
        ("Ready Time,Due Date,Service Time (min)", "09:30:00,14:00:00,15"),
        ("tw_start,tw_end,service_duration", "9:30 AM,2 pm,0:15"),
        ("Opens,Closes,Unloading", "9h30,14h00,15 min"),
        ("TimeWindowStart (h),TimeWindowEnd,service_sec", "9.5,14,900"),
        ("Hora inicio,Hora fin,Tiempo de servicio", "2025-03-01 09:30:00,2025-03-01T14:00,0.25 h"),
        ("左时间窗,右时间窗,服务时间", "9:30,14:00,15"),
        ("Time window,service", "9:30-14:00,15"),
        ("Zeitfenster,Servicezeit", "09:30 – 14:00 Uhr,15m"),
        ("delivery_window,stop duration", "\"('9:30', '14:00')\",15"),
        ("Opening hours,dwell_minutes", "9:30am to 2pm,15"),
        ("tw (min),service", '"[570, 840]",15'),
    ],
)
def test_times_become_minutes(files, headings, cells):
    instance = files.read(one_shop(headings, cells))
    [shop] = instance.customers
    assert (shop.earliest, shop.latest, shop.service_time, instance.clock_times) == (570, 840, 15, True)


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("before 12:00", (None, 720)),
        ("9:00-", (540, None)),
        ("2-4 pm", (840, 960)),
        ("9-1pm", (540, 780)),
        ("any", (None, None)),
    ],
)
def test_a_window_in_one_cell(files, cell, window):
    shop = files.read(one_shop("window", cell, "6:00-20:00")).customers[0]
    assert (shop.earliest, shop.latest) == window


def test_a_spreadsheet_s_time_cells(files):
    rows = [
        ["id", "x", "y", "demand", "from", "to", "service"],
        [0, 0, 0, 0],
        [1, 3, 4, 5, time(9, 30), time(14), timedelta(minutes=15)],
    ]
    shop = files.read({"customers": rows}).customers[0]
    assert (shop.earliest, shop.latest, shop.service_time) == (570, 840, 15)


def test_later_dates_count_on(files):
    shop = files.read(one_shop("earliest,latest", "2025-02-28 22:00,2025-03-01 02:00")).customers[0]
    assert (shop.earliest, shop.latest) == (22 * 60, 26 * 60)


def test_solomon_s_headings_keep_their_bare_numbers(files):
    table = "CUST NO.  XCOORD.  YCOORD.  DEMAND  READY TIME  DUE DATE  SERVICE TIME\n"
    table += "1 40 50 0 0 1236 0\n2 45 68 10 912 967 90\n"
    instance = files.read(table)
    assert (instance.depot.latest, instance.customers[0].earliest, instance.clock_times) == (1236, 912, False)


@pytest.mark.parametrize(
    ("headings", "cells", "is_doubtful"),
    [
        ("earliest,latest", "930,1430", True),
        ("earliest,latest,service (min)", "930,1430,10", True),
        ("window", "930-1430", True),
        ("earliest (min),latest", "930,1430", False),
        ("earliest,latest", "480,1020", False),
        ("earliest,latest", "912,1236", False),
        ("earliest,latest", "0,1000", False),
    ],
)
def test_numbers_that_may_be_clock_times_are_a_warning(files, headings, cells, is_doubtful):
    instance = files.read(one_shop(headings, cells))
    assert instance.customers[0].latest == float(cells.replace("-", ",").split(",")[1])
    assert warned(instance, "if they are clock times") == is_doubtful


def test_columns_of_zeros_state_no_rule(files):
    assert files.read(one_shop("ready,due,service", "0,0,0", "0,0,0")) == files.read(
        one_shop("note", "hello")
    )


@pytest.mark.parametrize(("cells", "unit", "minutes"), [("8,12", "h", 480), ("28800,43200", "s", 480)])
def test_bare_times_that_are_unlike_minutes_are_asked_about(files, cells, unit, minutes):
    table = one_shop("earliest,latest,service (min)", f"{cells},10")
    assert flags(files.inspect(table))[0] == f"--unit earliest={unit}"
    assert files.read(table, unit=f"earliest={unit}").customers[0].earliest == minutes


def test_time_on_the_globe_needs_a_speed_or_durations(files):
    assert flags(files.inspect(ON_THE_GLOBE, max_duration="8h")) == ["--speed SPEED", "--durations FILE"]
    for speed, per_minute in (("30km/h", 0.5), (0.5, 0.5), (30, 0.5), ("60 mph", 1.609344)):
        instance = files.read(ON_THE_GLOBE, max_duration="8h", speed=speed)
        assert (instance.max_duration, instance.vehicle_types[0].speed) == (480, per_minute)
    assert files.read(ON_THE_GLOBE, max_duration=8, speed=30).vehicle_types[0].speed == 30
