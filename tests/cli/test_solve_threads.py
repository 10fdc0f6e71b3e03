import pytest

from hvrpcr import Result


@pytest.mark.parametrize(("flags", "expected"), [((), 6), (("--threads", 2), 2), (("--iterations", 9), 1)])
def test_solve_uses_every_core_unless_told_otherwise(cli, monkeypatch, flags, expected):
    asked = []

    def run_method(instance, method, settings, *_, **__):
        asked.append(settings.threads)
        return Result(instance.name, method, "unknown")

    monkeypatch.setattr("hvrpcr.problem.cores.usable_cores", lambda: 6)
    monkeypatch.setattr("hvrpcr.solving.run_method", run_method)
    cli("solve", "example", *flags)
    assert asked == [expected]
