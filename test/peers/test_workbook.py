"""Has openpyxl read the workbooks that `benchline export` writes, beside the CSV of the same run."""

import csv
import datetime
import os
import shutil
import subprocess
import tempfile
import unittest
import warnings

import openpyxl
from openpyxl.utils.escape import unescape

from simulator import NODE

AWKWARD = '=HYPERLINK("x") & <b>5 µm</b> _x0041_'


class WorkbookTest(unittest.TestCase):
    def setUp(self):
        self.folder = self.enterContext(tempfile.TemporaryDirectory())

    def benchline(self, *arguments):
        command = [NODE, "dist/cli.cjs", *arguments, "--data-dir", self.folder]
        zone = {**os.environ, "TZ": "Asia/Kolkata"}
        done = subprocess.run(command, capture_output=True, encoding="utf-8", env=zone)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def export(self, run, *flags):
        """The workbook, once its readings have been compared with the CSV's, cell by cell."""
        path = os.path.join(self.folder, "run.xlsx")
        self.benchline("export", run, "--out", path, *flags)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            workbook = openpyxl.load_workbook(path)
        lines = list(csv.reader(self.benchline("export", run, *flags).splitlines()))
        rows = list(workbook["Readings"].values)
        self.assertEqual(list(rows[0]), lines[0])
        self.assertEqual(len(rows), len(lines))
        for row, line in zip(rows[1:], lines[1:]):
            on_the_wall = datetime.datetime.fromisoformat(line[0]).replace(tzinfo=None)
            self.assertEqual(row[0], on_the_wall)
            for value, text in zip(row[1:], line[1:]):
                if isinstance(value, (int, float)):
                    self.assertEqual(value, float(text))
                else:
                    self.assertIn(text, (value or "", f"'{value}"))
        for sheet in workbook:
            self.assertNotIn("f", {cell.data_type for row in sheet for cell in row})
        return workbook

    def test_a_log_has_dates_numbers_and_text(self):
        self.benchline("log", "--demo", "--interval", "0.2", "--count", "3", "--operator", AWKWARD)
        workbook = self.export("latest", "--outputs")
        self.assertEqual(workbook.sheetnames, ["Readings", "Events", "Run", "Channels", "Devices"])
        headings, first, *_ = workbook["Readings"].values
        cells = dict(zip(headings, first))
        self.assertIsInstance(cells["temperature (°C)"], (int, float))
        self.assertEqual((cells["valve"], cells["setpoint (V)"]), (0, 0))
        facts = dict(workbook["Run"].values)
        # openpyxl leaves the escapes of an inline string to its caller.
        self.assertEqual(unescape(facts["Operator"]), AWKWARD)
        self.assertIsInstance(facts["Started"], datetime.datetime)
        self.assertRegex(facts["Simulated"], "^Yes")

    def test_a_plate_maps_labels_are_numbers_only_in_a_column_of_numbers(self):
        self.benchline("scan", "--demo", "test/fixtures/labels-protocol.json")
        columns = {name: cells for name, *cells in zip(*self.export("latest")["Readings"].values)}
        self.assertEqual(columns["Dose"], [0.5, 1.5e-6, 2.5e-7, 1])
        self.assertEqual(columns["Offset"], [-2.5, -1.5e-3, 5, -0.5])
        self.assertEqual(columns["ID"], ["007", "1E2", "1.10", "MAR1"])
        self.assertEqual(columns["Cells"], [5000, 10000, 20000, 500])

    def test_every_run_of_a_released_store(self):
        shutil.copy("test/fixtures/v1/runs.sqlite", self.folder)
        for run in "123":
            with self.subTest(run=run):
                self.assertGreater(self.export(run)["Readings"].max_row, 1)
