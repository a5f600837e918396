"""Ma Hongtao (1984): from gravimeter readings to free-air and Bouguer anomalies."""

from programs.ma1984.survey import Survey

__all__ = ["Survey"]
