"""The many ways in which tills and invoices set their lines."""

from decimal import Decimal

import pytest

from tests.extraction.typed import PAGE_BREAK, read

TILL = """
        ^Larkspur Stores
       14 Quarry Road, Leeds
    Date 12/03/2026    Time 14:05

{}

    Thank you for your custom
"""
INVOICE = """
^Harrow Works Ltd                                                            ^INVOICE
9 Foundry Lane, Leeds LS1 4AB                                               Invoice No: 7741
Bill to: Marsh Cycles Ltd                                                   Invoice date: 12 March 2026

{}
"""

# Each is a page's body, then `--`, then its lines: part of the description, quantity (0 if unknown) and amount.
TILLS = {
    "price before the count": """
Oat milk    1,49 x 2        2,98 B
Rye bread                   3,10 B
SUMME                       6,08
--
Oat milk|2|2.98
Rye bread|1|3.10""",
    "count above its line": """
   3 x 0,80
Rolls                       2,40 B
Butter                      2,20 B
   2 Stk x 1,15
Yoghurt                     2,30 B
SUMME                       6,90
--
Rolls|3|2.40
Butter|1|2.20
Yoghurt|2|2.30""",
    "count after the name": """
Flat white x2               7.00
Bagel × 3                   9.00
Tea                         2.50
Total                      18.50
--
Flat white|2|7.00
Bagel|3|9.00
Tea|1|2.50""",
    "count in a column with no heading": """
Tea              1          3.00
Scone            1          3.00
Lemon tart       2          9.00
Total                      15.00
--
Tea|1|3.00
Scone|1|3.00
Lemon tart|2|9.00""",
    "counted short names": """
1 x Tea                     3.00
1 x Pie                     3.00
2 IPA                      12.00
2 33CL ALE                  9.00
Total                      27.00
--
Tea|1|3.00
Pie|1|3.00
IPA|2|12.00
33CL ALE|2|9.00""",
    "sizes are no quantities": """
Cola 6 x 0.33l              4.20
Raisins 500g                2.10
1664 Lager                  5.00
Eggs 12                     3.00
Total                      14.30
--
Cola 6 x 0.33l|1|4.20
Raisins 500g|1|2.10
1664 Lager|1|5.00
Eggs 12|1|3.00""",
    "options and their prices": """
1 House burger             11.00
    Lettuce                 0.00
    No onion                0.00
1 Fish tacos                9.50
    Add avocado $1.00
2 Lemonade                  6.00
    ($3.00 each)
Subtotal                   26.50
Tax                         2.12
Total                      28.62
--
House burger|1|11.00
Fish tacos|1|9.50
Lemonade|2|6.00""",
    "article codes and tax letters": """
PAPER TOWEL  004400012345    6.48 X
APPLES       000000004131 F
   2.10 lb @ 1 lb /1.50      3.15 N
SOUP         005100001251 F
   3 AT 1 FOR 1.20           3.60 N
           SUBTOTAL         13.23
           TAX 1   7.000 %   0.45
           TOTAL            13.68
--
PAPER TOWEL|1|6.48
APPLES|2.10|3.15
SOUP|3|3.60""",
    "price beside the name and amount beneath": """
Jasmine rice              @12.00
9550001112223    *2        24.00
Chilli paste               @4.50
9550001112230    *1         4.50
Total                      28.50
--
Jasmine rice|2|24.00
Chilli paste|1|4.50""",
    "figures above the name": """
17      2 X     45.00          1
Pale lager                 90.00
204     1 x    160.00          2
Goulash                   160.00
Total                     250.00
--
Pale lager|2|90.00
Goulash|1|160.00""",
    "tax beneath each line": """
Хлеб ржаной
45.00*2                   =90.00
НДС 10%                    =8.18
Молоко 3,2%
1 X 80.00                 =80.00
НДС 10%                    =7.27
Сыр твердый
0.250 x 800.00           =200.00
НДС 10%                   =18.18
Чай
1 x 60.00                 =60.00
НДС 20%                   =10.00
ИТОГО                    =430.00
--
Хлеб ржаной|2|90.00
Молоко|1|80.00
Сыр твердый|0.25|200.00
Чай|1|60.00""",
    "yen": """
おにぎり                     ¥300軽
  (@150 x 2個)
緑茶                         ¥140軽
電池
  3点   @200                 ¥600
小計                       ¥1,040
合計                       ¥1,040
お預り                     ¥2,000
お釣り                       ¥960
--
おにぎり|2|300
緑茶|1|140
電池|3|600""",
    "won": """
001 생수
8801234500012    900    2    1,800
002 우유
8801234500029  2,500    1    2,500
라면           4,000    3   12,000
합계                        16,300
--
생수|2|1800
우유|1|2500
라면|3|12000""",
    "yuan": """
米饭        2     碗        4.00
青菜        1     份       18.00
茶          1     壶       18.00
合计:                      40.00
--
米饭|2|4.00
青菜|1|18.00
茶|1|18.00""",
    "rupiah": """
2 Nasi goreng             50.000
1 Es teh                   8.000
Kopi susu
   2 x 15.000             30.000
Total                     88.000
Cash                     100.000
--
Nasi goreng|2|50000
Es teh|1|8000
Kopi susu|2|30000""",
    "everything in one run of text": """
Woda gazowana 2 x1,99 3,98A
Chleb zytni 1 x4,50 4,50C
Jablka 0,650 x4,00 2,60C
SUMA PLN                 11,08
--
Woda gazowana|2|3.98
Chleb zytni|1|4.50
Jablka|0.65|2.60""",
    "numbered lines with units": """
001 7890001 ARROZ TIPO 1
      2 UN X 6,50          13,00
002 7890002 TOMATE
  0,500 KG X 8,00           4,00
TOTAL R$                   17,00
--
ARROZ TIPO 1|2|13.00
TOMATE|0.5|4.00""",
    "a rate beside each amount": """
EKMEK            %01       *7,50
AYRAN            %08      *12,00
TOPLAM                    *19,50
--
EKMEK|1|7.50
AYRAN|1|12.00""",
    "a saving is no line": """
Grapes                      4.30
   You saved                1.50
Biscuits                    3.70
Subtotal                    8.00
Total                       8.00
--
Grapes|1|4.30
Biscuits|1|3.70""",
    "a discount beneath its line": """
Shampoo                     5.00
   Discount                -1.00
Soap                        2.00
Total                       6.00
--
Shampoo|1|5.00
Discount|0|-1.00
Soap|1|2.00""",
    "lines that equal the sum before them": """
1 Margarita                12.00
1 Side salad                4.00
1 Ribeye BF                16.00
1 Chicken tender            8.00
Subtotal                   40.00
--
Margarita|1|12.00
Side salad|1|4.00
Ribeye BF|1|16.00
Chicken tender|1|8.00""",
    "uncounted lines that equal the sum before them": """
Apples                      2.00
Pears                       3.00
Cheddar                     5.00
Crackers                    1.50
Total                      11.50
--
Apples|1|2.00
Pears|1|3.00
Cheddar|1|5.00
Crackers|1|1.50""",
    "unknown taxes and cards are no lines": """
2 House red                24.00
1 Olives                    6.00
Subtotal                   30.00
Borough levy                1.50
Total                      31.50
Visa Paywave               31.50
--
House red|2|24.00
Olives|1|6.00""",
    "one amount misread": """
1 Pad thai                 12.00
2 Spring rolls              8.60
Food subtotal              20.00
2 Lager                    10.00
1 Soda                      3.00
Total                      33.00
Visa Paywave               33.00
--
Pad thai|1|12.00
Spring rolls|2|8.60
Lager|2|10.00
Soda|1|3.00""",
    "one amount misread, over a sum with an unknown label": """
1 Sea bass                 24.00
1 Sparkling water           9.50
2 Espresso                  7.00
Kitchen                    39.50
Tax                         3.50
Total                      43.00
--
Sea bass|1|24.00
Sparkling water|1|9.50
Espresso|2|7.00""",
    "text from beyond the roll": """
Iced tea            3.00   our menu
Garlic bread        9.00
Large pizza        20.00   pasta
Total              32.00
--
Iced tea|1|3.00
Garlic bread|1|9.00
Large pizza|1|20.00""",
    "names that wrap": """
1  Slow roast pork with     14.00
   apple sauce
1  Sticky ginger
     pudding                 6.00
Total                       20.00
--
Slow roast pork with apple sauce|1|14.00
Sticky ginger pudding|1|6.00""",
    "counts under no heading": """
Item                      Amount
2 Espresso                  5.00
1 Croissant                 3.00
Total                       8.00
--
Espresso|2|5.00
Croissant|1|3.00""",
    "counts lost beside their prices": """
Qty Item          Price    Total
    Mint tea       4.00     4.00
    Waffle         6.00    12.00
Total                      16.00
--
Mint tea|1|4.00
Waffle|2|12.00""",
    "garbled headings": """
Oty Descriplion   Price    Tolal
2   Wall plug      3.00     6.00
1   Hacksaw        4.50     4.50
Total                      10.50
Cash                       10.50
--
Wall plug|2|6.00
Hacksaw|1|4.50""",
    "amounts a row below their names": """
2 Dumplings
1 Noodle soup               9.00
1 Green tea                12.00
                            3.50
Total                      24.50
--
Dumplings|2|9.00
Noodle soup|1|12.00
Green tea|1|3.50""",
    "amounts a row above their names": """
                            9.00
2 Dumplings                12.00
1 Noodle soup               3.50
1 Green tea
Total                      24.50
--
Dumplings|2|9.00
Noodle soup|1|12.00
Green tea|1|3.50""",
    "amounts between the rows of their names": """
                            9.00
2 Dumplings
                           12.00
1 Noodle soup
                            3.50
1 Green tea
Total                      24.50
--
Dumplings|2|9.00
Noodle soup|1|12.00
Green tea|1|3.50""",
    "counts with decimals": """
2,00 Cana             2,50   5,00
1,000 Tortilla               6,00
1,00 Pan                     1,20
TOTAL                       12,20
--
Cana|2|5.00
Tortilla|1|6.00
Pan|1|1.20""",
    "won under headings": """
상품명            단가   수량      금액
01 삼각김밥
   8801111       1,200     2     2,400
02 커피
   8802222       3,000     1     3,000
과세물품가액                     4,909
부가세                             491
합계                             5,400
--
삼각김밥|2|2400
커피|1|3000""",
    "yen, with the count above and marks of tax": """
2コX単98
*バナナ                       196
*食パン                       158
洗剤                          298
小計                         ¥652
(8%対象                     ¥354)
合計                         ¥652
--
バナナ|2|196
食パン|1|158
洗剤|1|298""",
    "forints": """
C00 TEJ 2,8% 1L               399
    2 DB X 250 Ft/DB
B00 KIFLI                     500
C00 SAJT                    1 290
ÖSSZESEN:                2 189 Ft
--
TEJ|1|399
KIFLI|2|500
SAJT|1|1290""",
    "a rate before each amount": """
DESCRIZIONE        IVA    Prezzo(€)
2 x 1,20
CAFFE              10%         2,40
BRIOCHE            10%         1,50
TOTALE COMPLESSIVO             3,90
di cui IVA                     0,35
--
CAFFE|2|2.40
BRIOCHE|1|1.50""",
    "count and price before the name": """
2 x 3,50  Pils 0,3l           7,00
1 x 12,90 Schnitzel          12,90
Summe                        19,90
--
Pils 0,3l|2|7.00
Schnitzel|1|12.90""",
    "counts joined to their signs": """
2x Fries                     6.00
1X Cola                      2.00
3* Dip                       1.50
Total                        9.50
--
Fries|2|6.00
Cola|1|2.00
Dip|3|1.50""",
    "count and price in the name's run": """
Kopi O 2 1.80                3.60
Roti canai 3 1.50            4.50
Total                        8.10
--
Kopi O|2|3.60
Roti canai|3|4.50""",
    "seats and their subtotals": """
Seat 1
1 Burger                    10.00
1 Cola                       2.00
Seat 1 subtotal             12.00
Seat 2
1 Salad                      8.00
Seat 2 subtotal              8.00
Subtotal                    20.00
Tax                          1.60
Total                       21.60
--
Burger|1|10.00
Cola|1|2.00
Salad|1|8.00""",
    "a price after the amount's row, with a word": """
Bottled water                4.50
  Qty 3 at 1.50 each
Crisps                       1.00
Total                        5.50
--
Bottled water|3|4.50
Crisps|1|1.00""",
    "numbered lines with no counts": """
1  Notebook                  4.00
2  Stapler                   7.50
3  Envelopes                 2.20
4  Glue stick                1.30
Total                       15.00
--
Notebook|1|4.00
Stapler|1|7.50
Envelopes|1|2.20
Glue stick|1|1.30""",
    "fuel": """
Diesel
  40,00 l x 1,659 EUR/l     66,36
Total EUR                   66,36
--
Diesel|40|66.36""",
}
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


def compare(frame, case, reader):
    body, lines = case.split("\n--\n")
    want = [line.split("|") for line in lines.split("\n")]
    got = read(frame.format(body), reader=reader).invoice.filled().line_items
    names = [name for name, _, _ in want] + [""] * len(got)
    assert [
        (
            name if name and name in line.description else line.description,
            line.quantity,
            line.taxable_amount or line.total,
        )
        for line, name in zip(got, names, strict=False)
    ] == [(name, Decimal(quantity), Decimal(amount)) for name, quantity, amount in want]


@pytest.mark.parametrize("habit", TILLS)
def test_a_tills_lines(habit):
    compare(TILL, TILLS[habit], "pp-ocr")


@pytest.mark.parametrize("reader", ["pdf-text", "pp-ocr"])
@pytest.mark.parametrize("habit", INVOICES)
def test_an_invoices_lines(habit, reader):
    compare(INVOICE, INVOICES[habit], reader)
