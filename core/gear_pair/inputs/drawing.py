"""What only the shop drawings need."""

from core.base.inputs.shop_notes import ShopNotes, declare_fit, declare_tolerance


class GearDrawing(ShopNotes):
    """The entries of a gear's shop drawing."""

    tip_fit: str = declare_fit("Tip diameter's fit", "h11")
    tip_runout_um: float | None = declare_tolerance("Runout of the blank", "Of the tip cylinder and the faces.")


class PairDrawing(GearDrawing):
    """The table `drawing`, for both gears."""

    bore_fit: str = declare_fit("Bore's fit", "H7")
    keyway_fit: str = declare_fit("Keyway's fit", "JS9")
