# What test.py runs: the command, whether to run it, and whether to run it under valgrind.
cpp_examples = [
    ("coded-broadcast-minimal", "True", "True"),
    ("coded-broadcast-custom-scheme", "True", "True"),
    ("coded-broadcast-by-hand", "True", "True"),
    ("coded-broadcast-relay-tree", "True", "False"),
    ("coded-broadcast-multicast", "True", "False"),
    ("coded-broadcast-fading", "True", "False"),
    ("coded-broadcast-roadside", "True", "False"),
    ("coded-broadcast-udp-stream", "True", "False"),
    ("coded-broadcast-stream --users=3 --duration=1 --scheme=hedged,rlc", "True", "False"),
    ("coded-broadcast-slotted --scheme=gh,hedged,lt --runs=2 --packetSize=64", "True", "True"),
    ("coded-broadcast-wifi --users=5 --bytes=40001 --feedbackLoss=0.1", "True", "False"),
    ("coded-broadcast-wifi --users=5 --cell=ax --radius=60 --rate=auto", "True", "False"),
    ("coded-broadcast-compare --users=3 --bytes=20000", "True", "False"),
    ("coded-broadcast-networks --network=bottleneck --runs=1", "True", "False"),
]

python_examples = []
