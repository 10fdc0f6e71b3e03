"""Times as a reader sees them."""


def clock_time(minutes: float) -> str:
    """Minutes since midnight as 09:30, with seconds where they matter. The next day runs on from 24:00."""
    whole, seconds = divmod(round(minutes * 60), 60)
    return f"{whole // 60:02}:{whole % 60:02}" + (f":{seconds:02}" if seconds else "")
