"""Feeds as the specification allows them, and as they are really published."""

import datetime
import zipfile

import numpy as np
import pandas as pd
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.io.traffic import feed_files
from fuzzyflow_geo.io.traffic.service_days import Calendar
from fuzzyflow_geo.io.traffic.trips import Trips
from tests.io.traffic.feeds import CALENDAR, PLACES, main_line, said, tables, trains, write
from tests.samples import REAL_DATA, VALLEY

FEED = tables(["A B C D", "D B", "A B"])
LOADED = {"A-B": 2, "B-C": 2, "C-D": 2}
TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
DATES = "service_id,date,exception_type\n"
REPEATS = "trip_id,start_time,end_time,headway_secs,exact_times\n"


@pytest.fixture
def load(tmp_path):
    def built(date=None, **changes):
        return main_line(write(tmp_path / "feed.zip", FEED | changes), date=date)

    return built


def each_line(change):
    return {name: "".join(map(change, text.splitlines(True))) for name, text in FEED.items()}


@pytest.mark.parametrize(
    ("name", "files", "options"),
    [
        ("feed", FEED, {}),
        ("feed", FEED, {"within": "rail/2026/"}),
        ("feed.zip", FEED, {"within": "gtfs/"}),
        ("feed.zip", {name.upper(): text for name, text in FEED.items()}, {}),
        ("feed.zip", FEED, {"encoding": "utf-8-sig"}),
        ("feed.zip", FEED, {"encoding": "utf-16"}),
        ("feed.zip", each_line(lambda line: line.replace("\n", "\r\n\r\n")), {}),
        ("feed.zip", each_line(lambda line: line.replace(",", " , ")), {}),
        ("feed.zip", each_line(lambda line: line.replace(",", ";").replace(".", ",")), {}),
        ("feed.zip", each_line(lambda line: '"' + line[:-1].replace(",", '","') + '"\n'), {}),
        ("feed.zip", each_line(lambda line: line.replace("\n", ",\n")), {}),
        ("feed.zip", FEED | {"frequencies": "", "calendar_dates": DATES, "shapes": None}, {}),
    ],
)
def test_however_a_feed_is_packed_and_saved(tmp_path, name, files, options):
    assert trains(main_line(write(tmp_path / name, files, **options))) == LOADED


def test_rows_in_any_order_and_in_many_batches(load, monkeypatch):
    monkeypatch.setattr(feed_files, "_ROWS_AT_ONCE", 3)
    monkeypatch.setattr(feed_files, "_DECODED_WHOLE", 0)
    rows = FEED["stop_times"].splitlines(True)[1:]
    shuffled = np.random.default_rng(1).permutation(rows)
    assert trains(load(stop_times=TIMES + "".join(shuffled))) == LOADED


def test_ids_that_look_like_numbers_or_blanks_stay_apart(tmp_path):
    places = dict(zip(["1", "01", "NA", "1.0"], PLACES.values(), strict=True))
    feed = write(tmp_path / "feed", tables(["1 01", "NA 1.0", "1.0 NA"], places))
    assert trains(main_line(feed)) == {"A-B": 1, "C-D": 2}


@pytest.mark.parametrize(
    ("route", "counts"),
    [
        *((f"{kind},,", True) for kind in (2, 100, 101, 106, 109, 117, 300)),
        *((f"{kind},,", False) for kind in (0, 1, 3, 4, 110, 200, 401, 700, 714, 900)),
        *((f"2,{names}", False) for names in ("SEV,", "SEV1,", ",SEV Aue - Celle", ",Autocar TER")),
        ("2,,Rail replacement bus", False),
        ("2,Ústí nad Labem,", True),
        ("2,S1,Airport - Bus Station - Sevenoaks", True),
    ],
)
def test_only_trains_count(load, route, counts):
    built = load(
        routes=f"route_id,route_type,route_short_name,route_long_name\nr,2,,\nx,{route}\n",
        trips=FEED["trips"].replace("r,s,t2", "x,s,t2"),
    )
    assert trains(built)["A-B"] == 1 + counts
    assert ("left out 1" in said(built)) != counts


def test_a_trip_named_as_a_bus_on_a_rail_route_is_left_out(load):
    trips = FEED["trips"].replace("shape_id", "trip_headsign")
    built = load(trips=trips.replace("r,s,t2,", "r,s,t2,B (Ersatzverkehr)"))
    assert trains(built)["A-B"] == 1
    assert "named as a replacement bus (t2)" in said(built)


def test_the_default_day_is_not_new_years_day(load):
    assert "Tuesday 2026-01-06" in load().traffic_label


@pytest.mark.parametrize("own", ["t2", "tę" * 9, "t" * 80])
def test_an_id_of_any_length_is_told_from_one_that_it_begins(load, own):
    stray = f"{own}{'ę' * 40},9:00:00,9:00:00,D,99\n"
    built = load(
        trips=FEED["trips"].replace("t2", own),
        stop_times=FEED["stop_times"].replace("t2", own) + stray,
    )
    assert trains(built) == trains(load())
    assert "skipped 1 trip" in said(built)


def test_frequencies_repeat_a_trip_up_to_but_not_at_their_end(load):
    windows = (
        "t2,06:00:00,08:00:00,1800,1\nt2,08:00:00,08:50:00,1200,0\nt2,23:00:00,25:00:01,3600,\n"
    )
    assert trains(load(frequencies=REPEATS + windows))["A-B"] == 1 + 4 + 3 + 3


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ("06:00:00,08:00:00,1800,1", 4),
        ("06:10:00,08:10:00,1800,1", 8),
        ("06:00:00,08:00:00,1800,0", 8),
    ],
)
def test_repeated_trips_are_coupled_only_at_exactly_the_same_times(load, second, expected):
    built = load(frequencies=f"{REPEATS}t0,06:00:00,08:00:00,1800,1\nt2,{second}\n")
    assert trains(built)["A-B"] == expected


def test_coupled_portions_count_once_from_different_platforms_and_past_midnight(load):
    stops = FEED["stops"].replace("stop_lon\n", "stop_lon,parent_station\n") + "A1,,,,A\nA2,,,,A\n"
    built = load(
        stops=stops,
        stop_times=TIMES
        + "t0,24:50:00,24:55:00,A1,1\nt0,25:05:00,25:08:00,B,2\nt0,25:30:00,25:30:00,D,3\n"
        + "t1,0:55:00,0:55:00,A2,1\nt1,1:05:00,1:12:00,B,2\nt1,1:20:00,1:20:00,C,3\n"
        + "t2,0:55:00,0:55:00,B,1\nt2,1:05:00,1:05:00,A1,2\n",
    )
    assert trains(built) == {"A-B": 2, "B-C": 2, "C-D": 1}
    assert "1 train (trip t1) as coupled" in said(built)


def test_calls_without_times_are_not_taken_for_one_train(load):
    rows = "{0},{1}:00:00,,A,1\n{0},,,B,2\n{0},,,C,3\n{0},,{1}:30:00,D,4\n"
    times = rows.format("t0", 6) + rows.format("t1", 7) + rows.format("t2", 7)
    assert trains(load(stop_times=TIMES + times)) == LOADED


@pytest.mark.parametrize(
    ("date", "expected"),
    [
        ("2026-03-02", 2),
        ("20260303", 1),
        (datetime.date(2026, 3, 7), 2),
        (20260308, 1),
        ("2026-03-31", 2),
    ],
)
def test_exceptions_add_and_remove_days(load, date, expected):
    built = load(
        date,
        trips=FEED["trips"].replace("s,t2", "w,t2"),
        calendar=FEED["calendar"] + "w,1,1,1,1,1,0,0,20260302,20260331\n",
        calendar_dates=DATES + "w,20260303,2\nw,20260307,1\n",
    )
    assert trains(built)["A-B"] == expected


def test_the_default_day_is_no_holiday_weekend_festival_or_thin_tail(load):
    built = load(
        trips="route_id,service_id,trip_id\nr,always,t0\nr,work,t1\nr,fair,t2\n",
        frequencies=REPEATS + "t1,06:00:00,16:00:00,3600,\nt2,06:00:00,16:00:00,600,\n",
        calendar=CALENDAR
        + "always,1,1,1,1,1,1,1,20200101,20991231\nwork,1,1,1,1,1,0,0,20260302,20260331\n",
        calendar_dates=DATES + "work,20260303,2\nfair,20260304,1\nfair,20260307,1\n",
    )
    assert built.traffic_label == "Thursday 2026-03-05 in feed.zip"
    assert trains(built) == {"A-B": 1, "B-C": 11, "C-D": 11}


def test_trains_by_day_agree_with_walking_through_the_calendar(tmp_path):
    rng, days = np.random.default_rng(5), pd.date_range("2026-01-01", periods=40)
    weeks, dates, expected = [], [], np.zeros((8, 40), dtype=bool)
    for service in range(8):
        flags, (first, last) = rng.integers(0, 2, 7), np.sort(rng.integers(0, 40, 2))
        if service > 1:
            ends = ",".join(days[[first, last]].strftime("%Y%m%d"))
            weeks.append(f"{service},{','.join(map(str, flags))},{ends}\n")
            expected[service, first : last + 1] = flags[days.day_of_week[first : last + 1]]
        for day in rng.choice(40, 6, replace=False):
            expected[service, day] = rng.random() < 0.5
            dates.append(f"{service},{days[day]:%Y%m%d},{2 - int(expected[service, day])}\n")
    files = FEED | {"calendar": CALENDAR + "".join(weeks), "calendar_dates": DATES + "".join(dates)}
    feed = feed_files.Feed(write(tmp_path / "feed", files))
    calendar, ordinals = Calendar(feed, pd.Index(list("01234567"))), [d.toordinal() for d in days]
    weights = 2.0 ** np.arange(8)
    assert calendar.trains_by_day(weights).reindex(ordinals).fillna(0).tolist() == list(
        weights @ expected
    )
    assert (np.transpose([calendar.running(day) for day in ordinals]) == expected).all()


def test_feeds_add_up_on_a_day_that_they_share_and_a_train_in_both_counts_once(tmp_path):
    later = tables(["A B C D", "C D"]) | {
        "calendar": None,
        "calendar_dates": DATES + "s,20260610,1\n",
    }
    feeds = [write(tmp_path / "one.zip", FEED), write(tmp_path / "two", later)]
    built = main_line(feeds)
    assert built.traffic_label == "Wednesday 2026-06-10 in one.zip and two"
    assert trains(built) == LOADED | {"C-D": 3}


def test_feeds_with_no_day_in_common_each_take_their_own(tmp_path):
    later = tables(["C D"]) | {"calendar": None, "calendar_dates": DATES + "s,20270610,1\n"}
    built = main_line([write(tmp_path / "one.zip", FEED), write(tmp_path / "two", later)])
    assert trains(built) == LOADED | {"C-D": 3}
    assert "shares no day" in " ".join(built.warnings)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"trips": FEED["trips"] + "x,s,t9,\n"}, "1 trip whose route is not in routes.txt (t9)"),
        ({"trips": FEED["trips"] + "r,x,t9,\n"}, "neither calendar file (t9)"),
        ({"trips": FEED["trips"] + "r,s,t9,\n"}, "fewer than two stops (t9)"),
        ({"stop_times": FEED["stop_times"] + "t9,,,A,7\n"}, "trips.txt lacks ('t9')"),
        ({"frequencies": REPEATS + "t9,6:00:00,7:00:00,60,\n"}, "repeats t9, which trips.txt"),
        ({"stop_times": FEED["stop_times"] + "t0,,,Z,7\n"}, "stops.txt lacks ('Z')"),
    ],
)
def test_what_is_left_out_is_named(load, changes, warning):
    built = load(**changes)
    assert trains(built) == LOADED
    assert warning in " ".join(built.warnings)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"stop_times": None}, "feed.zip is no complete GTFS feed: it has no stop_times.txt"),
        ({"calendar": None}, "no calendar.txt or calendar_dates.txt"),
        ({"stops": ""}, "stops.txt has no column stop_id"),
        ({"routes": "route_id,route_type\nr,3\n"}, "has no trains.*route_type is 3"),
        ({"routes": "route_id,route_type\nr,rail\n"}, "routes.txt, row 2: route_type is 'rail'"),
        ({"trips": "route_id,service_id,trip_id\n"}, "has no trains"),
        ({"stops": "stop_id,stop_lat,stop_lon\n"}, "lists no two known stops"),
        ({"stop_times": TIMES}, "lists no two known stops"),
        ({"stop_times": TIMES + "\nt0,6h,6h,A,1\n"}, "stop_times.txt, row 3: arrival_time is '6h'"),
        ({"stop_times": FEED["stop_times"] + "t0,9:00:00,9:0"}, "row 10: stop_sequence is ''"),
        ({"stops": FEED["stops"] + 'Z,"open,1,1\n'}, "stops.txt is not valid CSV"),
        ({"stops": FEED["stops"] + "Z,Z,5600000,500000\n"}, "row 6: stop_lon is '500000"),
        ({"calendar_dates": DATES + "s,20260231,1\n"}, "row 2: date is '20260231'"),
        ({"calendar": CALENDAR}, "runs no train on any day"),
        ({"frequencies": REPEATS + "t0,6:00:00,7:00:00,0,\n"}, "headway_secs is '0'"),
        ({"frequencies": REPEATS + "t0,23:00:00,1:00:00,600,\n"}, "row 2: end_time is before"),
        (
            {"date": "2030-01-01"},
            "no train on Tuesday 2030-01-01. It runs from Thursday 2026-01-01",
        ),
        ({"date": "01/02/2026"}, "--date is '01/02/2026'; give year, month and day"),
    ],
)
def test_a_faulty_feed_is_refused_with_its_cause(load, changes, message):
    with pytest.raises(ff.InputError, match=message):
        load(**changes)


def test_archives_that_are_cut_short_or_hold_two_feeds(tmp_path):
    feed = write(tmp_path / "feed.zip", FEED, within="north/")
    (cut := tmp_path / "cut.zip").write_bytes(feed.read_bytes()[:-40])
    with zipfile.ZipFile(feed, "a") as archive:
        archive.writestr("south/trips.txt", FEED["trips"])
    for path, message in ((cut, "cut short"), (feed, "several feeds: north, south")):
        with pytest.raises(ff.InputError, match=message):
            main_line(path)


def test_too_many_rows_are_refused(load, monkeypatch):
    monkeypatch.setattr(feed_files, "MAX_KEPT_ROWS", 7)
    with pytest.raises(ff.InputError, match=r"stop_times\.txt has more than 7 rows in use"):
        load()


@pytest.mark.parametrize("name", ["feed", "feed.zip"])
def test_a_feed_is_no_source_and_no_output(run, tmp_path, name):
    feed = write(tmp_path / name, FEED)
    assert f"add --traffic {feed}" in run("import", feed).err
    read = main_line(feed).inputs
    assert (feed / "stops.txt" if feed.is_dir() else feed).resolve() in read


def test_a_date_needs_a_feed_and_a_feed_needs_trains_a_day(run):
    assert "Give its GTFS feed with --traffic" in run("import", VALLEY, "--date", "2026-03-03").err
    with pytest.raises(ff.InputError, match="but capacities are in trains/hour"):
        main_line(VALLEY.with_name("timetable"), unit="trains/hour")


@pytest.mark.skipif(not (REAL_DATA / "traffic").is_dir(), reason="no real timetables")
@pytest.mark.parametrize(
    ("name", "day", "count"),
    [
        ("polregio.zip", "2025-09-16", 2189),
        ("caltrain", "2017-07-26", 92),
        ("caltrain", "2017-07-29", 28),
    ],
)
def test_published_feeds_have_their_known_trains(name, day, count):
    trips = Trips(feed_files.Feed(REAL_DATA / "traffic" / name))
    day = datetime.date.fromisoformat(day).toordinal()
    assert len(trips.trains_on(day)) == trips.trains_by_day[day] == count
