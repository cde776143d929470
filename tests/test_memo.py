import pickle

from alm_cli.memo import Memo


def test_a_result_is_made_once_until_the_memo_is_full():
    memo, made = Memo(2), []
    for key in "abacb":
        memo.get(key, lambda key=key: made.append(key) or key)
    assert made == list("abcb")


def test_a_copy_for_another_process_is_empty():
    memo = Memo()
    memo.keep("a", 1)
    assert pickle.loads(pickle.dumps(memo)).get("a", lambda: 2) == 2
