"""The step that pays out a tether."""

from __future__ import annotations

from closeout.scenarios.steps import Worksheet, when


@when(
    'the tether "{name}" is paid out from a spin of "{expression}"',
    example='When the tether "plasma_brake" is paid out from a spin of "top_spin"',
)
def pay_out_tether(sheet: Worksheet, name: str, expression: str) -> None:
    """Records "spin momentum"; "tether length", as far as the spin can pull it; "tether tension",
    as a range over the payout; and "final tension" and "final spin" at its stated length.
    """
    from closeout.studies.plots.tether import payout_figure
    from closeout.studies.tethers import pay_out

    varied = pay_out(sheet.ledger, name, sheet.evaluate(expression))
    figure = varied.quantity
    sheet.record("spin momentum", figure(lambda found: found.payout.momentum_nms, "N m s"))
    sheet.record("tether length", figure(lambda found: found.reach_m, "m"))
    sheet.record_range(
        "tether tension",
        figure(lambda found: found.tensions_mn.min(), "mN"),
        figure(lambda found: found.tensions_mn.max(), "mN"),
    )
    sheet.record("final tension", figure(lambda found: found.tensions_mn[-1], "mN"))
    sheet.record("final spin", figure(lambda found: found.final_rate_rad_s, "rad/s"))
    sheet.method(
        "The angular momentum of the spin-up is kept while the tether runs out. The tension is "
        "the centrifugal force on the end mass and on the tether."
    )
    sheet.assume("The tether is straight and turns with the body. No actuator acts meanwhile.")
    sheet.figure("Paying out the tether", payout_figure(varied.nominal))
