"""Writes the sample workbooks beside this file. Their customers, orders and costs are made up."""

from datetime import time
from pathlib import Path

from openpyxl import Workbook

ORDERS = {
    "Orders": [
        ["Bakery deliveries, Monday"],
        [],
        ["Shop no.", "Shop name", "GPS", "Flour (kg)", "Phone", "Credit limit"],
        ["007", "Crumb & Co", "53.4839, -2.2446", 450, "555 0107", 2000],
        ["012", "The Oven Door", "53.4106, -2.1575", 700, "555 0112", 1500],
        ["W1", "Warehouse", "53.4668, -2.3110", None, None, None],
        ["015", "Rye Smile", "53.5769, -2.4282", 900, "555 0115", 3000],
        ["007", "Crumb & Co", "53.4839, -2.2446", 150, "555 0107", 2000],
        ["021", "Upper Crust", "53.5933, -2.2966", 350, "555 0121", 1000],
        ["034", "Daily Bread", "53.5409, -2.1114", 800, "555 0134", 2500],
        ["040", "Proof Positive", "53.3838, -2.3547", 500, "555 0140", 1500],
        ["Total", None, None, 3850, None, None],
    ],
    "Trucks": [
        ["Registration", "Payload (t)", "Cost per day", "Cost per mile"],
        ["MX21 ABC", 1.4, "£60", "£0.90"],
        ["MX22 DEF", 1.4, "£60", "£0.90"],
        ["MX19 GHJ", 2.5, "£95", "£1.40"],
    ],
}

DELIVERIES = {
    "Depots": [
        ["Depot", "Name", "Latitude", "Longitude", "Opens", "Closes"],
        ["W", "Trafford Park", 53.4668, -2.3110, time(6), time(18)],
        ["E", "Ashton", 53.4897, -2.0952, time(7), time(17)],
    ],
    "Customers": [
        [
            "ID",
            "Name",
            "Latitude",
            "Longitude",
            "Weight (kg)",
            "Volume (m³)",
            "Time window",
            "Unloading (min)",
            "Allowed vehicles",
        ],
        [1, "Piccadilly", 53.4808, -2.2374, 180, 1.5, "7:30-9:00", 15, "van"],
        [2, "Stockport", 53.4106, -2.1575, 620, 2.0, "8:00-12:00", 20, None],
        [3, "Bolton", 53.5769, -2.4282, 740, 4.5, "9:00-11:00", 25, None],
        [4, "Bury", 53.5933, -2.2966, 350, 3.0, "10:00-13:00", 15, None],
        [5, "Oldham", 53.5409, -2.1114, 410, 1.0, "8:00-10:00", 15, None],
        [6, "Altrincham", 53.3838, -2.3547, 260, 3.5, "8:00-10:30", 15, None],
        [7, "Rochdale", 53.6097, -2.1561, 530, 2.5, "9:00-12:00", 20, None],
        [8, "Sale", 53.4240, -2.3222, 150, 2.0, "before 12:00", 10, None],
        [9, "Glossop", 53.4433, -1.9489, 220, 1.5, "11:00-14:00", 10, "van"],
        [10, "Hyde", 53.4513, -2.0794, 380, 2.5, "10:00-14:00", 15, None],
        [11, "Eccles", 53.4833, -2.3345, 290, 1.0, None, 10, None],
        [12, "Leigh", 53.4975, -2.5150, 460, 3.0, "7:30-10:00", 20, None],
        [13, "Wilmslow", 53.3280, -2.2290, 200, 2.5, "9:00-11:30", 10, None],
        [14, "Middleton", 53.5550, -2.1870, 310, 1.5, "11:00-13:00", 15, None],
        [15, "Prestwich", 53.5333, -2.2833, 120, 1.0, "after 11:00", 10, None],
    ],
    "Fleet": [
        [
            "Type",
            "Depot",
            "Count",
            "Payload (t)",
            "Max volume (m³)",
            "Cost per day",
            "Cost per km",
            "Speed (km/h)",
            "Shift",
            "Max hours",
        ],
        ["van", "W", 2, 1.2, 9, 60, 0.55, 30, "7:00-15:00", 6],
        ["van", "E", 2, 1.2, 9, 60, 0.55, 30, "7:00-15:00", 6],
        ["lorry", "W", 1, 3, 16, 110, 0.9, 25, "6:30-14:30", 7],
    ],
}


def write(name: str, sheets: dict) -> None:
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for column in sheet.columns:
            sheet.column_dimensions[column[0].column_letter].width = 18
    book.save(Path(__file__).with_name(name))


if __name__ == "__main__":
    write("orders.xlsx", ORDERS)
    write("deliveries.xlsx", DELIVERIES)
