"""Tables as people save them."""

import io
import zipfile

import openpyxl
import pytest
from builders import ROOT

from hvrpcr import InputError, read_instance

CUSTOMERS = "id,x,y,demand\n0,0,0,0\n007,1.5,-2.25,1200\n서울,3,4,2.5\n"
FLEET = "name,capacity,fixed_cost,variable_cost,count\nvan,2000,80000,1.5,\n"


@pytest.fixture
def read(tmp_path):
    def run(customers=CUSTOMERS, fleet=FLEET, distances=None, **options):
        paths = {}
        for name, content in {"customers": customers, "fleet": fleet, "distances": distances}.items():
            if content is not None:
                paths[name] = tmp_path / f"{name}.csv"
                paths[name].write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_instance(paths.pop("customers"), **paths, **options)

    return run


def workbook(**sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


SHEET = [
    ["Deliveries"],
    [],
    ["ID", "X", "Y", "Demand (kg)"],
    [0, 0, 0, None],
    ["007", 1.5, -2.25, 1200],
    ["서울", 3, "4", 2.5],
]
TRUCKS = [["Type", "Capacity", "Fixed cost", "Cost per km", "Available"], ["van", 2000, 80000, 1.5, None]]


def test_the_clean_table(read):
    instance = read()
    assert [(c.id, c.x, c.y, c.demand) for c in instance.customers] == [
        ("007", 1.5, -2.25, 1200),
        ("서울", 3, 4, 2.5),
    ]
    assert instance.vehicle_types[0].count is None


@pytest.mark.parametrize(
    "customers",
    [
        *(CUSTOMERS.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp949")),
        CUSTOMERS.replace("\n", "\r\n"),
        CUSTOMERS.replace("\n", "\r"),
        CUSTOMERS.replace(",", "\t"),
        CUSTOMERS.replace(",", "   "),
        CUSTOMERS.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        "sep=;\n" + CUSTOMERS.replace(",", ";"),
        CUSTOMERS.replace("1200", '"1,200"'),
        CUSTOMERS.replace("1200", "１２００"),
        CUSTOMERS.replace("1200", "1\u00a0200"),
        CUSTOMERS.replace("007", '"=""007"""'),
        CUSTOMERS.replace("id,x,y,demand", "Customer ID,X Coord,Y_COORD,Quantity [kg]"),
        CUSTOMERS.replace(",", " , "),
        "Deliveries, March\n\n" + CUSTOMERS.replace("\n", "\n,,,\n"),
        CUSTOMERS.replace("\n", ",remark\n"),
        'demand,y,x,id\n1200,-2.25,1.5,"007" \n,0,0,0\n2.5,4,3,서울',
    ],
)
def test_other_spellings_read_the_same(read, customers):
    assert read(customers) == read()


@pytest.mark.parametrize("name", ["Müller", "São João", "Größe", "Café €", "Äpfel"])
def test_windows_1252(read, name):
    assert read(CUSTOMERS.replace("서울", name).encode("cp1252")).customers[1].id == name


def test_another_code_page_needs_the_option(read):
    data = CUSTOMERS.replace("서울", "Москва").encode("cp1251")
    with pytest.raises(InputError, match=r"line 4.*--encoding"):
        read(data)
    assert read(data, encoding="cp1251").customers[1].id == "Москва"


def test_an_ambiguous_number_needs_the_option(read):
    table = "id;x;y;demand\n0;0;0;0\na;1;1;1.200\n"
    with pytest.raises(InputError, match=r"line 3.*1\.2 or 1200.*--decimal"):
        read(table)
    assert [read(table, decimal=mark).customers[0].demand for mark in ("point", "comma")] == [1.2, 1200]


def test_limits_in_the_fleet_table(read):
    instance = read(fleet="name,capacity,min load,max stops\nvan,2000,80%,4\nbus,3000,0.8,4\n")
    assert (instance.min_load_rate, instance.max_stops) == (0.8, 4)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"customers": CUSTOMERS.replace("1200", "lots")}, r"customers.csv: line 3: demand: 'lots'"),
        ({"customers": CUSTOMERS.replace("1200", "")}, "line 3: demand is missing"),
        ({"customers": CUSTOMERS.replace("1200", "nan")}, "line 3: demand"),
        ({"customers": CUSTOMERS.replace("1200", "1,200")}, "line 3: 5 fields"),
        ({"customers": CUSTOMERS.replace("서울", "007")}, "line 4: id '007' is repeated from line 3"),
        ({"customers": CUSTOMERS.replace("서울", "Depot")}, "several depots"),
        ({"customers": CUSTOMERS.replace("\n0,0,0,0", "\n1,0,0,1")}, "no row is the depot"),
        ({"customers": CUSTOMERS.replace("007", '"007')}, "line 3: broken quoting"),
        ({"customers": "id,x,y,demand,pickup\n0,0,0,0,8\n"}, "pickups"),
        ({"customers": "id,x,y,weight,volume\n0,0,0,0,0\n"}, "both 'weight' and 'volume'"),
        ({"customers": "id,lat,lon,demand\n0,127,37,0\n"}, "not on the globe"),
        ({"fleet": None}, "--fleet"),
        ({"fleet": "name,capacity,fixed_cots\nvan,5,100\n"}, "did you mean 'fixed_cost'"),
        ({"distances": "from,to,km\n0,007,1\n"}, "from '0' to '서울' is missing"),
        ({"distances": ",0,007,x\n0,0,1,2\n007,1,0,2\nx,1,1,0\n"}, "'x' is not an id"),
    ],
)
def test_what_cannot_be_read_is_named(read, tables, words):
    with pytest.raises(InputError, match=words):
        read(**tables)


@pytest.mark.parametrize(
    "distances",
    [
        "km,서울,0,007\n007,4,3,0\n서울,0,5,6\n0,2,0,1\n",
        "Road distances\n,0,007,서울\n0,-,1,2\n007,3,-,4\n서울,5,6,-\n",
        "0,007,서울\n0,1,2\n3,0,4\n5,6,0\n",
        "0,1,2\n3,0,4\n5,6,0\n",
        "from,to,distance\n0,007,1\n0,서울,2\n007,0,3\n007,서울,4\n서울,0,5\n서울,007,6\n",
    ],
)
def test_distance_tables(read, distances):
    assert read(distances=distances).distances.tolist() == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


def test_latitude_and_longitude_give_kilometres():
    instance = read_instance(ROOT / "samples/customers.csv", fleet=ROOT / "samples/fleet.csv")
    assert instance.distance("depot", "052") == pytest.approx(32.2, abs=0.1)


def test_a_workbook_with_a_sheet_for_each(read):
    settings = [["setting", "value"], ["L", "60%"], ["S", 3]]
    assert read(workbook(Sheet1=TRUCKS, Sheet2=SHEET, settings=settings), None) == read(
        min_load=0.6, max_stops=3
    )


@pytest.mark.parametrize("cell", ["=1+1", "#N/A"])
def test_a_cell_without_a_value_is_not_taken_for_empty(read, cell):
    with pytest.raises(InputError, match="sheet 'fleet', row 2: count"):
        read(workbook(customers=SHEET, fleet=[TRUCKS[0], ["van", 5, 1, 1, cell]]), None)


def test_a_workbook_that_unpacks_too_far_is_refused(read, monkeypatch):
    monkeypatch.setattr("hvrpcr.formats.tables.workbook.MOST_UNPACKED_BYTES", 2**20)
    data = io.BytesIO(workbook(customers=SHEET))
    with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2**21)
    with pytest.raises(InputError, match="unpacks to 2 MB"):
        read(data.getvalue())


def test_a_workbook_with_a_far_off_cell_is_refused(read):
    book, out = openpyxl.load_workbook(io.BytesIO(workbook(customers=SHEET))), io.BytesIO()
    book["customers"]["XFD1048576"] = 1
    book.save(out)
    with pytest.raises(InputError, match="cells"):
        read(out.getvalue())


def test_a_row_of_totals_is_no_customer(tmp_path):
    (tmp_path / "fleet.csv").write_text("name,capacity\nvan,10\nlorry,20\nTotal,30\n")
    for last, ids in ("Total,3,3,9", ["a", "b"]), ("Total,3,3,8", ["a", "b", "Total"]):
        (tmp_path / "stops.csv").write_text(f"id,x,y,demand\n0,0,0,0\na,1,1,4\nb,2,2,5\n{last}\n")
        instance = read_instance(tmp_path / "stops.csv", fleet=tmp_path / "fleet.csv")
        assert ([customer.id for customer in instance.customers], len(instance.vehicle_types)) == (ids, 2)
        assert "The row of totals (line 4) was left out." in instance.notes
