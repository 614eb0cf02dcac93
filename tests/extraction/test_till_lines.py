"""The many ways in which tills set their lines."""

import pytest

from tests.extraction.line_cases import compare

TILL = """
        ^Larkspur Stores
       14 Quarry Road, Leeds
    Date 12/03/2026    Time 14:05

{}

    Thank you for your custom
"""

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


@pytest.mark.parametrize("habit", TILLS)
def test_a_tills_lines(habit):
    compare(TILL, TILLS[habit], "pp-ocr")
