"""The exceptions and the warning that camcore raises."""


class CamError(ValueError):
    """Bad input. The message names the value, the rule it breaks and the way out."""


class DesignError(CamError):
    """A motion, mechanism, tolerance or design file that cannot be used."""


class LimitError(DesignError):
    """A limit that no allocation of tolerances, or no size of cam, can meet, or a cam too defective to export."""


class MeasurementError(CamError):
    """Points that cannot be read, interpolated or inspected."""


class CamWarning(UserWarning):
    """A result that is computed as asked, but must not be taken at face value."""
