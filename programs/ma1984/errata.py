"""What the scan of the 1984 listing got wrong, and checksums by which to know the right text.

The listing is its author's and is not here. The errata and their evidence stand in study.toml.
"""

from programs.erratum import Erratum
from programs.ma1984.published import STUDY

__all__ = ["ERRATA", "IMAGE_SHA256", "LINE_CHECKSUMS", "Erratum"]

ERRATA = tuple(Erratum(**table) for table in STUDY["erratum"])
IMAGE_SHA256: str = STUDY["sha256"]
# How the SHA-256 of each restored line's tokens begins.
LINE_CHECKSUMS = {
    10: "eedf9d", 20: "56bbf9", 23: "a64391", 25: "50569c", 30: "078475", 35: "f0861c",
    40: "99a27f", 50: "66960a", 55: "6b89ff", 60: "21c264", 65: "35db0e", 70: "57b639",
    75: "adb333", 80: "fc0203", 85: "aefa8b", 90: "7fe4e1", 100: "16f260", 105: "575d2e",
    110: "078475", 115: "55d1d5", 120: "3d4498", 130: "1bad01", 140: "11effc", 150: "7fe4e1",
    160: "b1f575", 170: "5cf4a9", 175: "40b272", 180: "7ca0bf", 190: "cc96e1", 195: "ad2a19",
    200: "479474", 205: "3a7412", 210: "11169f", 220: "762daa", 230: "e2dbe3", 235: "8353fb",
    240: "003f0e", 250: "cfe434", 260: "69f9f4", 270: "0550d6", 280: "9bf0f4", 290: "5eb0ba",
    300: "7fc664", 310: "aa12e8", 320: "5d69fa", 330: "89d142", 340: "03e47c", 350: "b22dd4",
    450: "1f191f", 455: "e11324", 460: "400507", 470: "7b4982", 480: "d87449", 490: "f79575",
    500: "6c9d7c", 510: "77c12f", 520: "fa5625", 530: "e4c994", 540: "ab6743", 550: "c2b750",
    560: "cdcc79", 570: "9f4006", 580: "15a037", 590: "930d2f", 600: "f33ea9", 610: "a0b983",
    620: "98fd62", 630: "2a1850", 640: "9e80a6", 650: "21c94d", 660: "65f160", 670: "605381",
    680: "d858f9", 690: "689795", 700: "6cb770", 710: "762daa", 720: "ad603f", 730: "a0fc3b",
    740: "0505d3", 750: "6a34ea", 760: "7ee3a1", 770: "dd47a5", 780: "46f387", 790: "abbf2c",
    795: "5d69fa", 800: "6cb770", 1010: "b9f536", 1020: "08c71e", 1030: "9e0c91", 1040: "8eab71",
    1050: "f72097", 1060: "3db909", 1070: "bd88d2", 1080: "1cd122", 1090: "7d733f", 1100: "ded2ec",
    1110: "babcef", 1120: "6f4f7c", 1130: "83f8fe", 1140: "f9ed54", 1150: "843b28", 1160: "6d8c25",
    1170: "b4d7d0", 1180: "0a3371", 1190: "0c557e", 1200: "820c84", 1210: "fd9691", 1220: "d3bcc0",
    1230: "1b6fd6", 1240: "986e3c", 1250: "78c8e5", 1260: "1c333b", 1270: "380dff", 1280: "6cd68b",
    1285: "dad26d", 1290: "170e91", 1300: "3e74e8", 1310: "45e764", 1320: "825de8", 1330: "711238",
    1340: "1d67ec", 1350: "98c211", 1370: "6cb770",
}  # fmt: skip
