"""The many ways in which invoices set their tables."""

import pytest

from tests.extraction.line_cases import compare
from tests.extraction.typed import PAGE_BREAK

INVOICE = """
^Harrow Works Ltd                                                            ^INVOICE
9 Foundry Lane, Leeds LS1 4AB                                               Invoice No: 7741
Bill to: Marsh Cycles Ltd                                                   Invoice date: 12 March 2026

{}
"""

INVOICES = {
    "debits and credits": """
Date          Description                          Debit        Credit
02/03/2026    Accommodation                       120.00
02/03/2026    Breakfast                            15.00
03/03/2026    Accommodation                       120.00
04/03/2026    Mastercard                                        255.00
              Total                               255.00        255.00
--
Accommodation|0|120.00
Breakfast|0|15.00
Accommodation|0|120.00""",
    "taxes within the table": """
Sl   Description of Goods        HSN/SAC     Quantity        Rate   per        Amount
1    Steel hinge                 8302        100 Nos        45.00   Nos      4,500.00
     Batch: 22
2    Door closer                 8302         10 Nos       550.00   Nos      5,500.00
                                                                            10,000.00
             Output CGST 9%                                     9   %          900.00
             Output SGST 9%                                     9   %          900.00
             Round Off                                                           0.00
             Total                           110 Nos                      ₹ 11,800.00
--
Steel hinge|100|4500.00
Door closer|10|5500.00""",
    "a chemist's columns": """
S.   Qty   Free   Pack    Product          Batch    Exp     HSN     MRP      Rate    Dis    SGST   CGST    Amount
1.    10      1   10x10   Calcivit Tab     B2231    04/27   3004    95.00    60.00   0.00   6.00   6.00    600.00
2.     5      0   100ML   Tussol Syrup     T118     11/26   3004   120.00    80.00   0.00   6.00   6.00    400.00
                                                                               Sub Total                  1000.00
                                                                               SGST 6%                      60.00
                                                                               CGST 6%                      60.00
                                                                               Grand Total                1120.00
--
Calcivit Tab|10|600.00
Tussol Syrup|5|400.00""",
    "a marketplace's two rows of tax": """
Sl.   Description                 Unit Price   Qty   Net Amount   Tax Rate   Tax Type   Tax Amount   Total Amount
1     Steel flask, 1 litre |         ₹500.00     2    ₹1,000.00         9%   CGST           ₹90.00      ₹1,180.00
      B0X12 HSN:9617                                                    9%   SGST           ₹90.00
      Shipping Charges                ₹50.00             ₹50.00         9%   CGST            ₹4.50         ₹59.00
                                                                        9%   SGST            ₹4.50
TOTAL:                                                                                     ₹189.00      ₹1,239.00
--
Steel flask|2|1000.00
Shipping Charges|1|50.00""",
    "rates in brackets": """
#   Item name         HSN/SAC   Quantity   Unit   Price/Unit       Discount              GST        Amount
1   Cement bag        2523            10   Bag      ₹ 300.00   ₹ 150.00 (5%)   ₹ 798.00 (28%)   ₹ 3,648.00
2   Sand              2505             2   Ton      ₹ 900.00     ₹ 0.00 (0%)     ₹ 90.00 (5%)   ₹ 1,890.00
    Total                             12                            ₹ 150.00         ₹ 888.00   ₹ 5,538.00
--
Cement bag|10|3648.00
Sand|2|1890.00""",
    "unknown headings": """
Zeile   Gewerk                          Umfang        Satz         Wertung
1       Estrich schleifen                   12       15,00          180,00
        im Erdgeschoss
2       Sockelleisten setzen                 8        9,50           76,00
                                               Netto                256,00
                                               MwSt 19%              48,64
                                               Gesamt               304,64
--
Estrich schleifen im Erdgeschoss|12|180.00
Sockelleisten setzen|8|76.00""",
    "no headings, and a title over each line": """
Staff training
Held on site                                  2       300.00         600.00
Travel
Leeds and back                                1        80.00          80.00
                                              Total                  680.00
--
Staff training|2|600.00
Travel|1|80.00""",
    "an unknown heading over the names": """
Pos   Ref        Gewerk                              Qty      Unit price       Amount
1     K-20       Skirting                              4           10.00        40.00
                 Oak, oiled and fitted
2     K-31       Threshold                             1           25.00        25.00
                                                              Total             65.00
--
Skirting|4|40.00
Threshold|1|25.00""",
    "a levy within a line, and a payment": """
Description                                                      Amount
Printer                                                          200.00
incl. copyright levy                                              12.00
Cable                                                             10.00
Mastercard ending 4410                                           210.00
                                               Total             210.00
--
Printer|0|200.00
Cable|0|10.00""",
    "a fare and its fees": """
Passenger            Ticket number      Fare description                 Amount
MARSH/ANNA MS        125-4411002        Air fare LBA-AMS                 140.00
                                        Airport charge                    22.00
                                        Checked bag                       30.00
                                        Total                            192.00
--
Air fare LBA-AMS|0|140.00
Airport charge|0|22.00
Checked bag|0|30.00""",
    "rates and amounts under each tax": """
Sr.   Name of Product       HSN     Qty     Rate     Taxable        CGST            SGST          Total
No.                                                  Value       %    Amount     %    Amount
1     Hand drill            8467    1 NOS   2,000.00  2,000.00   9.00   180.00   9.00   180.00   2,360.00
2     Drill bit set         8207    5 NOS     100.00    500.00   9.00    45.00   9.00    45.00     590.00
                            Total   6 NOS             2,500.00          225.00          225.00   2,950.00
--
Hand drill|1|2000.00
Drill bit set|5|500.00""",
    "bags and weight": """
S.No   Particulars           HSN      Bags      Weight (Kg)      Rate        Amount
1      Wheat flour           1101       10          500.000     30.00     15,000.00
2      Gram flour            1106        4          100.000     70.00      7,000.00
                                                     Total                22,000.00
--
Wheat flour|500|15000.00
Gram flour|100|7000.00""",
    "a rate with tax and without": """
Sl   Description of Goods      HSN/SAC    Quantity       Rate          Rate   per   Disc. %       Amount
No.                                                (Incl. of Tax)
1    Ceiling fan               8414         2 Nos     2,360.00     2,000.00   Nos      10 %     3,600.00
                    CGST                                                                          324.00
                    SGST                                                                          324.00
     Less :         Round Off                                                                    (-)0.00
                    Total                   2 Nos                                             ₹ 4,248.00
--
Ceiling fan|2|3600.00""",
    "one service": """
Retainer for bookkeeping services, March 2026                           £400.00

                                                      VAT 20%            £80.00
                                                      Total due         £480.00
--
Retainer for bookkeeping|0|400.00""",
    "whole rupees": """
Sr   Particulars                  HSN       Qty      Rate       Amount
1    Cotton saree                 5208        4      1200       4800/-
2    Silk stole                   6214        2       650       1300/-
                                            Total               6100/-
--
Cotton saree|4|4800
Silk stole|2|1300""",
    "no heading for the amount": """
Description                        Qty       Unit price
Window cleaning                      2            30.00            60.00
Gutter clearing                      1            45.00            45.00
                                                 Total            105.00
--
Window cleaning|2|60.00
Gutter clearing|1|45.00""",
    "ordered and shipped": """
Item      Description            Ordered    Shipped    B/O    Unit price      Amount
A-100     Brake pads                  10          8      2          5.00       40.00
A-200     Inner tube                   6          6      0          4.00       24.00
                                                              Total            64.00
--
Brake pads|8|40.00
Inner tube|6|24.00""",
    "no headings, over pages": f"""
Site survey                                    2       100.00         200.00
Drawings                                       1       350.00         350.00
                                               Carried forward        550.00{PAGE_BREAK}
                                               Brought forward        550.00
Planning application                           1       150.00         150.00
                                               Total                  700.00
--
Site survey|2|200.00
Drawings|1|350.00
Planning application|1|150.00""",
    "a charge among the lines' taxes": """
No   Product           HSN      Qty    Unit price        IGST        Amount
1    Floor polish      3405       2        500.00      180.00      1,180.00
2    Mop head          9603       4        100.00       72.00        472.00
     Packing                               100.00       18.00        118.00
                                           Total                   1,770.00
--
Floor polish|2|1180.00
Mop head|4|472.00
Packing|0|118.00""",
}


@pytest.mark.parametrize("reader", ["pdf-text", "pp-ocr"])
@pytest.mark.parametrize("habit", INVOICES)
def test_an_invoices_lines(habit, reader):
    compare(INVOICE, INVOICES[habit], reader)
