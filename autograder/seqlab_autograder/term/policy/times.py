"""Times and lengths of time as people type them. What could mean two things is refused."""

import re
import warnings
from datetime import UTC, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from dateutil import parser

from seqlab.errors import SeqlabError

_EXAMPLE = "write it like 2027-02-12 17:00"
_CLOCK = r"(?:\d:\d\d(?:\.\d+)?|[ap]\.?m\.?)"
_OFFSET = r"(?P<sign>[+-])(?P<hours>[01]?\d):?(?P<minutes>[0-5]\d)?"
_UNITS = {"w": "weeks", "d": "days", "h": "hours", "m": "minutes", "s": "seconds"}
_LENGTH = re.compile(
    r"(\d{1,5}(?:[.,]\d{1,2})?)\s*"
    r"(w(?:eeks?)?|d(?:ays?)?|h(?:ours?|rs?)?|m(?:in(?:ute)?s?)?|s(?:ec(?:ond)?s?)?)(?![a-z])"
)
_LONGEST = 100


@cache
def _zone_names() -> dict[str, str]:
    # A bare EST or CET is in the database too, but people type those for a region's clock.
    return {name.casefold(): name for name in available_timezones() if "/" in name}


def parse_zone(typed: str) -> tzinfo:
    name = typed.strip().casefold().replace(" ", "_")
    if name in ("utc", "gmt", "z"):
        return UTC
    if name in _zone_names():
        return ZoneInfo(_zone_names()[name])
    if offset := re.fullmatch(f"(?:utc|gmt)?_?{_OFFSET}", name):
        length = timedelta(hours=int(offset["hours"]), minutes=int(offset["minutes"] or 0))
        return timezone(length if offset["sign"] == "+" else -length)
    raise SeqlabError(f"{typed!r} is not a time zone: use a name such as America/New_York.")


def parse_time(typed: str, zone: tzinfo) -> datetime:
    """The moment meant, in `zone` unless the text names its own. A bare day means its end."""
    if len(typed) > _LONGEST:
        raise SeqlabError(f"{typed[:30]!r}... is too long for a date: {_EXAMPLE}.")
    text, label = _split_zone(" ".join(typed.replace("−", "-").replace("–", "-").split()))
    clock = _wall_clock(text, typed)
    if label.upper() == "AOE":
        zone = timezone(timedelta(hours=-12))
    elif label.isalpha() and label.upper() not in ("UTC", "GMT", "Z"):
        for fold in (0, 1):
            if (moment := clock.replace(tzinfo=zone, fold=fold)).tzname() == label.upper():
                return moment
        raise SeqlabError(
            f"{typed!r}: {label} is not what {zone} calls its time on that day; "
            "write a zone such as America/New_York, or an offset such as -05:00."
        )
    elif label:
        zone = parse_zone(label)
    moment = clock.replace(tzinfo=zone)
    if moment.utcoffset() != moment.replace(fold=1).utcoffset():
        raise SeqlabError(
            f"{typed!r} is ambiguous, as the clocks of {zone} change then: add an offset, "
            f"such as {moment:%z}."
        )
    return moment


def _split_zone(text: str) -> tuple[str, str]:
    endings = (
        r"(?P<rest>.*?) \(?(?P<zone>[a-z]+/[a-z][\w/+-]*)\)?",
        rf"(?P<rest>.*?) ?\(?(?P<zone>(?:utc|gmt) ?{_OFFSET})\)?",
        rf"(?P<rest>.*{_CLOCK}) ?(?P<zone>{_OFFSET})",
        rf"(?P<rest>.*{_CLOCK}) ?\(?(?P<zone>z|utc|aoe|[a-z]{{1,3}}[sdetm]t)\)?",
        r"(?P<rest>.*) \(?(?P<zone>utc|gmt|aoe)\)?",
    )
    for ending in endings:
        if found := re.fullmatch(ending, text, re.IGNORECASE):
            return found["rest"], found["zone"]
    return text, ""


def _wall_clock(text: str, typed: str) -> datetime:
    text = re.sub(r"(?:12 )?noon", "12:00", text.casefold())
    text = re.sub(r"(?<= )(\d{1,2})\.(\d\d)(?= ?[ap]m$|$)", r"\1:\2", text)
    if re.search(r"midnight|\b12(:00)? ?a\.?m", text):
        raise SeqlabError(f"{typed!r} is ambiguous (midnight of which night?): write 23:59.")
    if not re.search(r"(?<![\d.:])(19|20)\d\d|[./](19|20)\d\d\b", text):
        raise SeqlabError(f"{typed!r} is not a date with its year in full: {_EXAMPLE}.")
    text, ends_the_day = re.subn(r"(?<![\d:])24:00(:00)?", "23:59:59", text)
    try:
        # Whatever the text leaves out shows as a difference between the two defaults.
        first, second = (_parse(text, default) for default in _DEFAULTS)
        # Dotted dates put the day first everywhere; dates that open with the year never do.
        other = first if re.match(r"\D*\d{4}", text) else _parse(text, _DEFAULTS[0], True)
    except (ValueError, OverflowError, parser.UnknownTimezoneWarning):
        raise SeqlabError(f"{typed!r} is not a date: {_EXAMPLE}.") from None
    if first.date() != second.date() or first.tzinfo:
        raise SeqlabError(f"{typed!r} does not name one day: {_EXAMPLE}.")
    if first != other and not re.search(r"\d\. ?\d+\. ?\d{4}", text):
        raise SeqlabError(
            f"{typed!r} is ambiguous: write {first:%Y-%m-%d} for {first:%d %B}, "
            f"or {other:%Y-%m-%d} for {other:%d %B}."
        )
    weekdays = {parser.parserinfo().weekday(word) for word in re.findall("[a-z]+", text)} - {None}
    if weekdays - {other.weekday()}:
        raise SeqlabError(f"{typed!r} is ambiguous: {other:%d %B %Y} is a {other:%A}.")
    if first.hour != second.hour or ends_the_day:
        return datetime.combine(other.date(), time(23, 59, 59))
    return other


_DEFAULTS = (datetime(2001, 1, 1, 0), datetime(2004, 3, 17, 1))


def _parse(text: str, default: datetime, day_first: bool = False) -> datetime:
    with warnings.catch_warnings():
        warnings.simplefilter("error", parser.UnknownTimezoneWarning)
        return parser.parse(text, default=default, dayfirst=day_first)


def platform_clock(text: str) -> datetime | None:
    """A time as Moodle or Brightspace writes it in English; None if it could be misread."""
    text = re.sub(r"(?<=\d{4} )(\d{1,2})[_:]?(\d\d)\b", r"\1:\2", " ".join(text.split()))
    months = [word for word in re.findall("[A-Za-z]+", text) if parser.parserinfo().month(word)]
    if len(text) > _LONGEST or not (months or re.match(r"\d{4}-\d\d-\d\d", text)):
        return None
    try:
        first, second = (_parse(text, default) for default in _DEFAULTS)
    except (ValueError, OverflowError, parser.UnknownTimezoneWarning):
        return None
    return first if first == second and not first.tzinfo and first.year // 1000 == 2 else None


def is_length(typed: str) -> bool:
    text = typed.casefold()
    return bool(_LENGTH.search(text)) and not re.sub(r"and|[\s,+]", "", _LENGTH.sub("", text))


def parse_length(typed: str) -> timedelta:
    """Such as "2 days", "1h 30m" or "0"."""
    if typed.casefold() in ("0", "none"):
        return timedelta()
    if not is_length(typed):
        raise SeqlabError(f"{typed!r} is not a length of time: write it like 2 days or 15 minutes.")
    parts = _LENGTH.findall(typed.casefold())
    return sum(
        (timedelta(**{_UNITS[unit[0]]: float(count.replace(",", "."))}) for count, unit in parts),
        timedelta(),
    )


def show_time(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M %Z}"


def show_length(length: timedelta) -> str:
    hours, minutes = divmod(length // timedelta(minutes=1), 60)
    parts = zip((*divmod(hours, 24), minutes), ("d", "h", "min"))
    return " ".join(f"{count} {unit}" for count, unit in parts if count)
