from tests.released_names import RELEASES, broken

for release in RELEASES:
    for line in broken(release):
        print(line)
