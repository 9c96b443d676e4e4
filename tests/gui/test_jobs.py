import threading

from resources import example_files


def test_a_replaced_job_gives_no_result(user, window):
    gate, seen = threading.Event(), []
    for x in (2, 3, 4):
        window.store.jobs.submit("square", "", lambda x=x: gate.wait() and x * x, seen.append)
    gate.set()
    user.wait()
    assert seen == [16]


def test_cancelled_work_can_be_resumed(user, window):
    user.drop(example_files("decay")[0])
    gate, store = threading.Event(), window.store
    store.jobs.submit("hold", "", gate.wait, bool)
    store.edit(store.project.with_decay_settings([1], at=(3.0,)))
    window.progress.cancel_button.click()
    gate.set()
    user.wait()
    assert not store.results.is_current("decay", 1)
    user.click(window.resume_button)
    assert store.results.decays[1][0].damping_at[0].amplitude == 3
    assert not window.resume_button.isVisible()
