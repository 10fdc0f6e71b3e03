"""Whether text that was decoded by a code page looks like writing. Statistics fail on a few names."""

import re
import unicodedata

_SAMPLE = 100_000
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")

# Chinese in GBK or Big5 also decodes as Hangul, but as syllables drawn at random. These are the usual ones.
_USUAL_SYLLABLES = frozenset(
    "가각간갈감갑값강갖같개객거건걸검것게겨격견결겸경계고곡곤골곳공과곽관광괴교구국군굴궁권귀규균그극근글금급기길김까꽃"
    "나낙난날남납낭내냉너널네넷년념녕노녹논농높뉴느는늘능니님다단달담답당대댁더덕던데도독돈돌동되된두둔드득든들등디따때또"
    "라락란람랑래랜량러럭런럼레렌려력련렬령례로록론롯롱뢰료룡루류륙륜률르른를름릉리린림립링"
    "마막만많말망맞매맥머먼메며면명모목몰몽묘무묵문물미민밀및바박반받발밤방배백뱅버번벌범법베벤벨벽변별병보복본볼봉부북분불브블비빈빌빙"
    "사삭산살삼상새색생샘샵서석선설섬섭성세센셀션소속손솔송쇄쇼수숙순술숭쉬슈스슬습승시식신실심십싱쌀쌍써씨"
    "아악안않알암압앙앞애액야약양어억언얼엄업없었에엔엘여역연열염엽영예오옥온올옹와완왕왜외요욕용우욱운울움웅워원월웨위윗유육윤율융"
    "으은을음읍응의이익인일임입있자작잔잠잡장재쟁저적전절점접정제젠조족존종좌죄주죽준줄중즈즉증지직진질짐집징짜쪽"
    "차착찬참창채책처척천철첨첫청체초촉촌총최추축춘출충취츠측층치친칠침칭카칸캐커컨컴케켓코콘콜쿠큐크큰클키킬킹"
    "타탁탄탈탑탕태택터턴테텍텔토톤통퇴투트특티틴팀팅파판팔팜패팩팰퍼페펜편평폐포폭표푸품풍프플피픽필핑"
    "하학한할함합항해핵했행향허헌험혁현혈협형혜호혹혼홀홈홍화확환활황회획횟횡효후훈휘휴흑흥희히힐"
)

_LETTER = r"[^\W\d_²³¹¼½¾ªºµ]"
_VOWEL = "[aeiouáéíóú]"
# What the letters of Central Europe, the Baltic, Turkey, DOS and the Macintosh turn into, and UTF-8 too.
_MISPLACED = re.compile(
    "|".join(
        [
            rf"(?<={_LETTER})[¹£¥¿¡¯¼¾±¶¦¬¨¸¢¤§©‚ƒ„†‡ˆ‰‹˜](?!\s?\d)|[£¥³¹¯¼¾±¶¦¬¨¸¢¤ƒ†‡ˆ‰˜ºª]{_LETTER}{{2}}",
            rf"{_LETTER}[^\w\s\x00-\x7f’‘´–—·…×•°]{_LETTER}|{_LETTER}[³ºª]{_LETTER}|{_LETTER}{{3}}(?<!m)³",
            rf"(?<!{_LETTER})(?:è(?!r)|ø{_VOWEL}(?<!i))\w|[aeoáíý]è|è[aiouáíýkn](?!e\b)|iè\b",
            r"[aeiouáí]ø|ø[aíáéì]|[ptkbd]ø[ei](?!n\b)|[ie]æ|æ[aeiou]|[ìò]\w*[áíýø]|ì\w|[eíù]ò",
            r"õ(?!e)|ã[^\Woeisz]|ñ(?![aeiouáéíóú])|(?<![oi])ù\w|(?<![oa])û(?![trlcmn])|ê[bdkw]|êst\w",
            r"(?<![mnbcv\W])œ(?!u|il)|\bœ(?!u|il)|ÿ\w",
        ]
    )
)
_CAPITAL_IN_WORD = re.compile(r"[a-z][À-ÖØ-ÞŠŒŽŸ]|[ÃÂ][^\x00-\x7f]")
# Icelandic has these, among many acute accents. Otherwise they are Turkish, Romanian or Croatian letters.
_ICELANDIC = re.compile("[ðþý]")
_ACUTE = re.compile("[áéíóú]|örð|ður")
# Both code pages have š and ž, but no Western language has them beside these.
_HACEK, _NOT_WITH_HACEK = re.compile("[šž]"), re.compile("[èøìæòùð]")


def looks_korean(text: str) -> bool:
    letters = [letter for letter in "".join(_NOT_ASCII.findall(text))[:_SAMPLE] if letter.isalpha()]
    return sum(letter in _USUAL_SYLLABLES for letter in letters) > 0.7 * len(letters)


def unwestern_word(text: str, *, strict: bool) -> str | None:
    """The first word that no Western language would write. With `strict`, accents must be letters in words."""
    words = list(dict.fromkeys(word for word in re.split(r'[\t\n\r ,;"]+', text) if not word.isascii()))
    sample = " ".join(words[:_SAMPLE]).lower()
    icelandic, slavic = _ACUTE.search(sample), _HACEK.search(sample)
    for word in words[:_SAMPLE]:
        lower = word.lower()
        if (
            _MISPLACED.search(lower)
            or _CAPITAL_IN_WORD.search(word)
            or (not icelandic and _ICELANDIC.search(lower))
            or (slavic and _NOT_WITH_HACEK.search(lower))
            or not _has_few_accents(word, strict=strict)
        ):
            return word
    return None


def _has_few_accents(word: str, *, strict: bool) -> bool:
    for run in _NOT_ASCII.finditer(word):
        beside = word[max(run.start() - 1, 0) : run.start()] + word[run.end() : run.end() + 1]
        in_word = any(map(str.isalpha, beside))
        latin = [unicodedata.name(letter, "").startswith("LATIN") for letter in run[0]]
        if len(run[0].strip()) > 3 or (len(latin) > 1 and any(latin) and not in_word):
            return False
        if strict and not (all(latin) and in_word):
            return False
    return True
