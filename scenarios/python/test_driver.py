import pytest

import driver


@pytest.mark.panel("gdew0154t8", pins="dc=25,cs=8,rst=17,busy=24")
def test_stripes(panel):
    driver.Display().show(b"\xf0" * 2888)
    panel.assert_picture("stripes.png")
