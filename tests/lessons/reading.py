"""Getting at what a lesson's figure shows."""


def finish(work):
    try:
        while True:
            next(work)
    except StopIteration as end:
        return end.value


def title(figure):
    return figure["layout"]["title"]["text"]
