// The course: its lessons and exercises, in the Course tab.
