from tests.pc1500.web.client import Tab


def test_the_page_hears_a_click_and_answers_during_an_endless_routine(client):
    tab = Tab(client, "10 POKE# 64000,1:POKE 20480,158,2:CALL 20480")
    tab.once("type", line="RUN")
    heard = list(tab.report["beeps"])
    for _ in range(3):
        tab.once("look")
        heard += tab.report["beeps"]
    assert (tab.report["state"], len(heard)) == ("running", 1)
    tab.once("break")
    assert tab.report["text"] == " BREAK IN 10"
