"""Writes the sample workbooks beside this file. Their shops, orders and costs are made up."""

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
