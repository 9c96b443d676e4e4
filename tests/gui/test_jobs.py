import threading

from gui.jobs import Derived


def test_a_stale_result_is_dropped(user, window):
    gate, seen = threading.Event(), []
    squares = Derived(window.store.jobs, lambda x: gate.wait() and x * x)
    squares.ready.connect(lambda key: seen.append(squares.latest(key)))
    for x in (2, 3, 4):
        squares.want({"a": (x,)}, str)
    gate.set()
    user.wait()
    assert seen == [16]


def test_cancelled_work_can_be_asked_for_again(user, window):
    gate = threading.Event()
    squares = Derived(window.store.jobs, lambda x: gate.wait() and x * x)
    squares.want({"a": (2,), "b": (3,)}, str)
    window.progress.cancel_button.click()
    gate.set()
    user.wait()
    assert (squares.latest("a"), squares.latest("b")) == (None, None)
    squares.want({"b": (3,)}, str)
    user.wait()
    assert squares.latest("b") == 9
