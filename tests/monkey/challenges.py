"""The random-input tester's moves with challenges."""

from tests.monkey import inputs


class Challenger:
    def challenge(self):
        """Open one, or use the strip of the one that is open."""
        keys = self.window.side_panel.try_this.challenges
        keys = [*keys.rows, keys.clear]
        if self.session.posing.open:
            strip = self.window.coach.strip
            keys += [strip.hint, strip.again, strip.leave]
        if (key := self.random.choice(keys)).isVisible():
            self.click_on(key)
        else:
            self.press_keys("Ctrl+G")

    def set_challenge(self):
        """Several moves in a row, since it takes several to fill in the form."""
        random, setter = self.random, self.window.coach.setter
        if setter.isHidden():
            self.command("Set a challenge…")
            self.breathe()
        boxes = [box for box in setter.free.values() if box.isVisible()]
        parts = [setter.value, setter.comparison, setter.source][: random.choice([0, 1, 2, 2, 3])]
        parts += [*random.sample(boxes, min(len(boxes), 2)), *setter.lines.values()]
        for part in [*parts, random.choice([setter.confirm] * 6 + [setter.remove, setter.cancel])]:
            if self.front() is not self.window:
                self.choose_from(self.front())
            if part.isVisible() and self.front() is self.window:
                self.click_on(part)
                if part in (setter.lines["target"], setter.lines["within"]):
                    self.write(inputs.number(random, 0.1))
                elif part in setter.lines.values():
                    self.write(inputs.words(random))
