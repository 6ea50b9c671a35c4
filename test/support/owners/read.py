import configparser, io, json, sys


def read(text):
    parser = configparser.RawConfigParser()
    try:
        parser.read_file(io.StringIO(text, newline=None))
    except (configparser.Error, AttributeError):
        return None
    return [[f"{name}.{key}", value] for name in parser for key, value in parser[name].items()]


json.dump([read(text) for text in json.load(sys.stdin.buffer)], sys.stdout)
