"""Chen Yaokun, Zhang Yimin, Cao Xuhong and Huang Weigang: gridding geophysical data over large areas."""

from programs.chen_gridding.projection import change_zone, forward, inverse

__all__ = ["change_zone", "forward", "inverse"]
