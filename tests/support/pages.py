"""A tool's page without a browser."""

from streamlit.testing.v1 import AppTest


class Page:
    def __init__(self, tool, language="en", **state):
        script = (
            f"from baraza import language; from baraza.pages import widgets; from baraza.pages.{tool} import page\n"
            f"language.use('{language}')\nwith widgets.explaining(): page.show()"
        )
        self.app, self.state = AppTest.from_string(script, default_timeout=60), {"language": language, **state}
        self.run()

    def run(self, **state):
        self.state |= state
        for key, value in self.state.items():
            self.app.session_state[key] = value
        assert not self.app.run().exception, (self.app.exception[0].value, self.app.exception[0].stack_trace[-3:])
        return self

    def finish_jobs(self):
        for key in [button.key for button in self.app.button if button.key.startswith("start-")]:
            self.app.button(key).click()
            self.run()
            if (slot := key.replace("start-", "job-", 1)) in self.app.session_state:
                self.app.session_state[slot][1].future.exception(60)
                self.run()

    def apply_tables(self):
        for key in [button.key for button in self.app.button if button.key.startswith("apply-")]:
            self.app.button(key).click()
            self.run()
            yield key

    def each_part(self, fold):
        """Open each part of a fold in turn, and run its long work."""
        self.run(**{fold: True})
        key = f"{fold}-part-{self.state['language']}"
        pills = [group for group in self.app.get("button_group") if group.key == key]
        for index in range(len(pills[0].options) if pills else 1):
            if pills:
                self.run(**{key: index})
            self.finish_jobs()
            yield index
        self.run(**{fold: False})

    @property
    def errors(self):
        return [error.value for error in self.app.error]
