"""Text in other encodings is read right or asked about."""

import pytest

from hvrpcr import InputError
from hvrpcr.formats.decoding import decode
from hvrpcr.formats.tables.sheets import parse_csv

WESTERN = (
    "Müller,Straße,Genève,Liège,Besançon,L’Haÿ,Châlons,Forêt,Nîmes,Cœur,1ère,São João,Camões,Guimarães,Cañada,"
    "A Coruña,Forlì,Cantù,Niccolò,Køge,Tromsø,Næstved,Århus,Malmö,Jyväskylä,Ísafjörður,m³,25°C,£12,12 €,Nº 4,"
    "“Joe’s”,ÉCOLE,Écija,Brøndby,Bærum,Sète,Août,Piraí,Acme®,cost(£),µg"
)
KOREAN = "서울,부산 해운대,강남구 역삼동,고객,수요,물류센터,김철수,이마트 용산점,위도,경도,차량 용량"
OTHERS = {
    "cp1250": "Łódź,Wrocław,Gdańsk,Poznań,Białystok,Częstochowa,Dąbrowa,Śrem,Plzeň,České,Třebíč,Přerov,Děčín,"
    "Győr,Timişoara,Bacău,Constanţa,Čakovec,Petrović,Žďár nad Jeviškou Věž",
    "cp1251": "Москва,Уфа,ул. Мира,Київ",
    "cp1253": "Αθήνα",
    "cp1254": "Şişli,Kadıköy,Muğla,İzmir",
    "cp1257": "Šiaulių Klaipėdos šiaurė Panevėžio čia",
    "gbk": "北京,上海,广州,深圳,客户,需求量,配送中心,仓库",
    "big5": "台北,高雄市",
    "cp932": "東京,大阪,名古屋,さくら,顧客,トラック",
    "cp850": "Müller,Orléans,Köln",
    "mac_roman": "Müller,Orléans",
}


def table(name):
    return f"id,name\n1,{name}\n"


@pytest.mark.parametrize(("names", "encoding"), [(WESTERN, "cp1252"), (KOREAN, "cp949")])
def test_the_usual_code_pages_are_read(names, encoding):
    wrong = [
        name
        for name in [*names.split(","), names]
        if (decoded := decode(table(name).encode(encoding))).doubt or decoded.text != table(name)
    ]
    assert wrong == []


@pytest.mark.parametrize("encoding", OTHERS)
def test_other_code_pages_are_asked_about(encoding):
    names = OTHERS[encoding].split(",")
    assert [name for name in names if not decode(table(name).encode(encoding)).doubt] == []
    data = table(names[0]).encode(encoding)
    with pytest.raises(InputError, match=r"line 2.*--encoding"):
        decode(data).certain()
    assert decode(data, encoding).certain() == table(names[0])


def test_the_question_shows_a_word_in_each_encoding():
    assert "cp1250 ('Wrocław')" in decode(table("Wrocław").encode("cp1250")).doubt


def test_a_stray_byte_in_utf8_is_pointed_out():
    with pytest.raises(InputError, match=r"line 3.*stray byte after '2,Caf'"):
        decode(table("Zürich").encode() + b"2,Caf\xe9\n").certain()


@pytest.mark.parametrize("text", ["id\tx y\n1 \t2\t3\n", "id\t\tx\ty\n1\t2\t3\n", "id x y\n1\t2  3\n"])
def test_tabs_and_spaces_may_be_mixed(text):
    assert [row for _, row in parse_csv(text).rows] == [["id", "x", "y"], ["1", "2", "3"]]
