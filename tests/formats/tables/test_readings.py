"""Tables in many layouts and languages: read quietly, read with a remark, or offered."""

from fractions import Fraction

import numpy as np
import pytest
from formats.samples import THE_LCP, numbers, parsed, refusal, saved, workbook
from formats.tables.readings import reading, zero_sum

from lcpsolve.model.errors import InputWarning

A, B = [[6, 1], [8, 3]], [[4, 9], [2, 7]]
GAME, ONE = [A, B], zero_sum(A)
DILEMMA = [[[4, 1], [6, 2]], [[4, 6], [1, 2]]]
WIDE = zero_sum([[7, 2, 9], [4, 8, 3]])
SQUARE = zero_sum([[7, 2, 9], [4, 8, 3], [6, 1, 5]])
CHART = zero_sum([[50, 62, 41], [38, 50, 57], [59, 43, 50]])

QUIET = {
    "outcomes": ("Zeile;Spalte;Nutzen 1;Nutzen 2\no;l;6;4\no;r;1;9\nu;l;8;2\nu;r;3;7", GAME),
    "outcomes, any order": ("a,b,ua,ub\nU,L,6,4\nD,R,3,7\nD,L,8,2\nU,R,1,9", GAME),
    "outcomes, spelled twice": (
        "a,b,u1,u2\nÉté,L,6,4\nE\u0301TE\u0301,R,1,9\nD,l,8,2\nD,R,3,7",
        GAME,
    ),
    "outcomes, no header": ("U,L,6,4\nU,R,1,9\nD,L,8,2\nD,R,3,7", GAME),
    "outcomes, numbered": (",r,c,u1,u2\n0,U,L,6,4\n1,U,R,1,9\n2,D,L,8,2\n3,D,R,3,7", GAME),
    "outcomes, typed": ("row col u1 u2\nU L 6 4\nU R 1 9\nD L 8 2\nD R 3 7", GAME),
    "outcomes, merged names": ("r,c,u1,u2\nU,L,6,4\n,R,1,9\nD,L,8,2\n,R,3,7", GAME),
    "outcomes, payoff after each": ("s1,u1,s2,u2\nU,6,L,4\nU,1,R,9\nD,8,L,2\nD,3,R,7", GAME),
    "outcomes, pairs": ("r;c;u\nU;L;(6, 4)\nU;R;(1, 9)\nD;L;(8, 2)\nD;R;(3, 7)", GAME),
    "outcomes, one payoff": ("行,列,利得\n上,左,6\n上,右,1\n下,左,8\n下,右,3", ONE),
    "outcomes, prices": ("p,firm,u1,u2\n5,in,6,4\n5,out,1,9\n9,in,8,2\n9,out,3,7", GAME),
    "merged over two columns": (";Links;;Rechts;\nOben;6;4;1;9\nUnten;8;2;3;7", GAME),
    "names again, no gap": (",L,R,,L,R\nU,6,1,U,4,9\nD,8,3,D,2,7", GAME),
    "a title and two corners": (
        "Spiel\nAnn\\Bo,L,R\nU,6,1\nD,8,3\n\nAnn\\Bo,L,R\nU,4,9\nD,2,7",
        GAME,
    ),
    "B from its own side": (",L,R\nU,6,1\nD,8,3\n\n,U,D\nL,4,2\nR,9,7", GAME),
    "textbook cells": (
        ',Oper,Kino\nOper,"6,4","0,0"\nKino,"0,0","3,7"',
        [[[6, 0], [0, 3]], [[4, 0], [0, 7]]],
    ),
    "textbook cells, symmetric": ("   C    D\nC  4,4  1,6\nD  6,1  2,2", DILEMMA),
    "bars": (";l;r\no;(6|4);(1|9)\nu;(8|2);(3|7)", GAME),
    "full-width": (",左,右\n上,（6，4）,（1，9）\n下,（8，2）,（3，7）", GAME),
    "stars": ("    L       R\nU   6, 4    1, 9*\nD   8*, 2   3*, 7*", GAME),
    "lists in typed cells": ("        L       R\nU  [6, 4]  [1, 9]\nD  [8, 2]  [3, 7]", GAME),
    "pairs of dollars": (',L,R\nU,"$6, $4","$1, $9"\nD,"$8, $2","$3, $7"', GAME),
    "reais": (";E;D\nC;R$ 6,00;R$ 1,00\nB;R$ 8,00;R$ 3,00", ONE),
    "euros, typed": ("     G     D\nH   6 €   1 €\nB   8 €   3 €", ONE),
    "currency in the first row": (",L,R\nU,$6,$1\nD,8,3", ONE),
    "thousands of pounds": (
        ',L,R\nU,"£6,000","(£1,000)"\nD,£ -,"-£3,500"',
        zero_sum([[6000, -1000], [0, -3500]]),
    ),
    "German losses": (";L;R\nO;(6,50);1,00\nU;8,25;(3,00)", zero_sum([[-6.5, 1], [8.25, -3]])),
    "percentages": (";L;R\nO;6 %;1 %\nU;8 %;3 %", ONE),
    "a credit": (",G,D\nH,6,1\nB,8,3\nFuente: elaboración propia", ONE),
    "a Chinese note": (",左,右\n上,6,1\n下,8,3\n注：单位为万元", ONE),
    "a sentence above, typed": (
        "Exercise 3 of sheet 2, due in May\n   L  R\nU  6  1\nD  8  3",
        ONE,
    ),
    "a note beside the header": (",L,R,,in euros\nU,6,1\nD,8,3", ONE),
    "a title above numbers": ("Tabelle,1\n,10,20\n10,6,1\n20,8,3", ONE),
    "a corner in Cyrillic": ("Он\\Она,10,20\n1,6,1\n5,8,3", ONE),
    "named axes, numbered": ("Bo   1  2\nAnn      \n1    6  1\n2    8  3", ONE),
    "names that count": ("      Col 1 Col 2\nRow 1 6 1\nRow 2 8 3", ONE),
    "an old index": (",Unnamed: 0,a,b\n0,0,6,1\n1,1,8,3", ONE),
    "box drawing": ("┌─┬─┬─┐\n│ │L│R│\n├─┼─┼─┤\n│U│6│1│\n│D│8│3│\n└─┴─┴─┘", ONE),
    "GAMUT": (
        "// GAMUT v1.0.1\n// Players: 2\n(6.0, 4.0)\t(1.0, 9.0)\n(8.0, 2.0)\t(3.0, 7.0)",
        GAME,
    ),
    "q first": (",q,z1,z2\nw1,-4,2,1\nw2,-1,0,1/2", THE_LCP),
    "rows of M in another order": (",x,y,q\ny,0,1/2,-1\nx,2,1,-4", THE_LCP),
    "q with names": ("M\n2,1\n0,1/2\n\nq\nw1,-4\nw2,-1", THE_LCP),
    "no corner": ("10 20\n10 6 1\n20 8 3", ONE),
    "a third move": (",Wait,Fight,Flee\nWait,7,2,9\nFight,4,8,3", WIDE),
    "one more strategy": (",A,B,C\nA,7,2,9\nB,4,8,3", WIDE),
    "a strategy in the middle": (",Left,Centre,Right\nLeft,7,2,9\nRight,4,8,3", WIDE),
    "a header alone": ("L,M,R\n4,2,9\n7,8,3", zero_sum([[4, 2, 9], [7, 8, 3]])),
    "plans": (",CC,CD,DC,DD\nC,7,2,9,1\nD,4,8,3,5", zero_sum([[7, 2, 9, 1], [4, 8, 3, 5]])),
    "a formula's matrix": ("1,2,3\n4,5,6\n7,8,9", zero_sum([[1, 2, 3], [4, 5, 6], [7, 8, 9]])),
    "an ideographic comma": (",左,右\n上,６、４,１、９\n下,８、２,３、７", GAME),
    "thousands of euros": (
        ";L;R\nO;1.200,50 €;300,00 €\nU;2.000,00 €;-50,00 €",
        zero_sum([[1200.5, 300], [2000, -50]]),
    ),
    "a third move that pays less": (
        ",Wait,Fight\nWait,89,41\nFight,63,60\nFlee,14,3",
        zero_sum([[89, 41], [63, 60], [14, 3]]),
    ),
    "a fourth move that pays middling": (
        ",Wait,Fight,Flee,Hide\nWait,7,2,9,4\nFight,4,8,3,7\nFlee,6,1,5,2",
        zero_sum([[7, 2, 9, 4], [4, 8, 3, 7], [6, 1, 5, 2]]),
    ),
    "two moves more": (
        ",Wait,Fight,Flee,Hide\nWait,-16,8,7,3\nFight,-4,14,8,1",
        zero_sum([[-16, 8, 7, 3], [-4, 14, 8, 1]]),
    ),
    "shares": (
        ",L,R\nU,1/2,1/3\nD,1/5,1/4",
        zero_sum([[Fraction(1, k) for k in r] for r in [(2, 3), (5, 4)]]),
    ),
    "Mathematica's prompt": ("Out[3]= {{6, 1}, {8, 3}}", ONE),
    "Mathematica's prompts": ("In[1]:= a = {{6,1},{8,3}};\nIn[2]:= b = {{4,9},{2,7}};", GAME),
    "sixths": (
        "1/6,2/6\n4/6,3/6",
        zero_sum([[Fraction(k, 6) for k in r] for r in [(1, 2), (4, 3)]]),
    ),
}
REMARKED = {
    "numbered notes, typed": (
        "   L  R\nU  6  1\nD  8  3\n\n1. Gains are in 1000 euros.",
        ONE,
        "1000",
    ),
    "a number in the corner": ("0,x,y\nx,6,1\ny,8,3", ONE, "--symmetric"),
    "ranks before names": ("Rang,Deck,x1,x2\n2,x1,6,1\n1,x2,8,3", ONE, "--symmetric"),
    "comments": (";G;D;Remarque\nH;6;1;prudent\nB;8;3;", ONE, "prudent"),
    "comments with no head": (",L,R\nU,6,1\nD,8,3,<- dominant", ONE, "dominant"),
    "comments, typed": ("   L  R\nU  6  1\nD  8  3   <- dominant row", ONE, "beside"),
    "a credit with a year": (",L,R\nU,6,1\nD,8,3\nQuelle: Holler, 2019", ONE, "Holler"),
    "the value below": (",L,R\nU,6,1\nD,8,3\n\nWert,3", ONE, "Wert"),
    "the value beside": (",L,R,,,\nU,6,1,,value,3\nD,8,3,,,", ONE, "value"),
    "a year above": ("Año,2024\n\n,L,R\nU,6,1\nD,8,3", ONE, "2024"),
    "symbols in the first row": (",L,R\nT,a,1-c\nU,6,1\nD,8,3", ONE, "'a' is taken as a name"),
    "symbols in the first column": (",K,L,R\nU,v,6,1\nD,w,8,3", ONE, "'v' is taken as a name"),
    "a short note": (",L,R\nU,6,1\nD,8,3\n\nin Mio", ONE, "Mio"),
    "a unit in words": (",L,R\nU,6 lat,1 lat\nD,8 lat,3 lata", ONE, "'lat'"),
    "a currency's code": (";L;R\nU;CHF 6;CHF 1\nD;CHF 8;CHF 3", ONE, "'CHF'"),
    "outcomes under names": (
        "Fila,Columna,Ana,Beto\nU,L,6,4\nU,R,1,9\nD,L,8,2\nD,R,3,7",
        GAME,
        "--layout",
    ),
}
OFFERED = {
    "prices in the first column": ("Preis;Ein;Aus\n10;6;1\n20;8;3", ONE, "--names both"),
    "prices in the first row": ("Prix,15,30,45\nBas,7,2,9\nHaut,4,8,3", WIDE, "--names both"),
    "years": ("Rok,a,b,c\n2019,7,2,9\n2021,4,8,3\n2022,6,1,5", SQUARE, "--names both"),
    "falling prices": ("Precio,a,b,c\n30,7,2,9\n20,4,8,3\n10,6,1,5", SQUARE, "--names both"),
    "uneven doses": ("Dosis,x,y,z\n0.5,7,2,9\n1.5,4,8,3\n4.5,6,1,5", SQUARE, "--names both"),
    "dollar bids": ("Gebot,x,y\n$2,6,1\n$3,8,3", ONE, "--names both"),
    "bids and a pass": ("Gebot,x,y,z\n1,7,2,9\n2,4,8,3\npassen,6,1,5", SQUARE, "--names both"),
    "a word in the corner": ("Цена,2,4,7\n1,7,2,9\n3,4,8,3", WIDE, "--names both"),
    "a number in the corner": ("0,5,10,15\n5,7,2,9\n10,4,8,3\n15,6,1,5", SQUARE, "--names both"),
    "uneven bids all round": ("0,7,12,30\n7,7,2,9\n12,4,8,3\n30,6,1,5", SQUARE, "--names both"),
    "bids above the payoffs": (
        "Puja,Entrar,Salir\n12,7,2\n17,4,8\n26,6,1",
        zero_sum([[7, 2], [4, 8], [6, 1]]),
        "--names both",
    ),
    "the least of two rows": (",Ouest,Est,Pire\nNord,6,1,1\nSud,8,3,3", ONE, "--skip Pire"),
    "no diagonal, full-width": (
        ",甲,乙,丙\n甲,－,62,41\n乙,38,－,57\n丙,59,43,－",
        CHART,
        "--diagonal 50",
    ),
    "slashes in lowest terms": (
        ";Oper;Kino\nOper;3/2;1/4\nKino;1/5;2/3",
        [[[3, 1], [1, 2]], [[2, 4], [5, 3]]],
        "--cells pairs",
    ),
    "an index": ("0,7,2,9\n1,4,8,3\n2,6,1,5", SQUARE, "--names rows"),
    "a header that counts": ("0,1\n6,1\n8,3", ONE, "--names columns"),
    "a rule": ("|7|9|\n|-|-|\n|6|1|\n|8|3|", ONE, "--names columns"),
    "sums": (",甲,乙,合计\n上,6,1,7\n下,8,3,11\n合计,14,4,18", ONE, "--skip '合计'"),
    "a sum": (",a,b,c\nx,7,2,9\ny,4,8,3\nИтого,11,10,12", WIDE, "--skip 'Итого'"),
    "a sum first": (",Yhteensä,a,b,c\nx,18,7,2,9\ny,15,4,8,3", WIDE, "--skip 'Yhteensä'"),
    "a sum with no names": (
        "7,2,9,18\n4,8,3,15\n6,1,5,12\n17,11,17,45",
        SQUARE,
        "--skip column4,row4",
    ),
    "a sum apart": (",L,R,,Razem\nU,6,1,,7\nD,8,3,,11", ONE, "--as game --skip Razem"),
    "a mean": (";L;R;Schnitt\nO;6;1;3,5\nU;8;3;5,5", ONE, "--skip Schnitt"),
    "an expected payoff": (
        ",Gut,Mittel,Mies,Wert\nViel,200,100,-120,86\nWenig,90,50,-20,48\nNichts,0,0,0,0",
        zero_sum([[200, 100, -120], [90, 50, -20], [0, 0, 0]]),
        "--skip Wert",
    ),
    "opponents": (
        ",vs Ken,vs Ryu,vs Guy,n\nKen,50,62,41,55\nRyu,38,50,57,47\nGuy,59,43,50,44",
        CHART,
        "--skip n",
    ),
    "a symmetric game in bare pairs": ("4,4,1,6\n6,1,2,2", DILEMMA, "--layout alternating"),
    "the player on top first": (
        "Bo\n,,Bo,\n,,L,R\nAnn,U,4,9\n,D,2,7\n\nAnn\n,,Bo,\n,,L,R\nAnn,U,6,1\n,D,8,3",
        GAME,
        "--first column",
    ),
    "the worst case": (",L,R,Worst case\nU,6,1,1\nD,8,3,3", ONE, "--skip 'Worst case'"),
    "named min": (",L,R,min\nU,6,1,1\nD,8,3,3", ONE, "--skip min"),
    "least and greatest": (
        ",Ouest,Est,Pire\nNord,6,1,1\nSud,8,3,3\nMieux,8,3,",
        ONE,
        "--skip Pire,Mieux",
    ),
    "probabilities": (",Sol,Lluvia\nIr,6,1\nQuedarse,8,3\nPeso,0.4,0.6", ONE, "--skip Peso"),
    "probabilities first": (",Sol,Lluvia\nPeso,40%,60%\nIr,6,1\nQuedarse,8,3", ONE, "--skip Peso"),
    "both mixtures": (",L,R,p\nU,6,1,1/4\nD,8,3,3/4\nq,1/3,2/3,", ONE, "--skip p,q"),
    "numbers beside pairs": (";L;R;Kans\nU;6, 4;1, 9;1\nD;8, 2;3, 7;0", GAME, "--skip Kans"),
    "totals in both blocks": (
        ",L,R,Som\nU,6,1,7\nD,8,3,11\n\n,L,R,Som\nU,4,9,13\nD,2,7,9",
        GAME,
        "--skip Som",
    ),
    "games played": (
        ",Ken,Ryu,Guy,Parties\nKen,50,62,41,812\nRyu,38,50,57,77\nGuy,59,43,50,240",
        CHART,
        "--skip Parties",
    ),
    "a tier first": (
        ",Tier,Ken,Ryu,Guy\nKen,1,50,62,41\nRyu,2,38,50,57\nGuy,1,59,43,50",
        CHART,
        "--skip Tier",
    ),
    "no diagonal": (
        ";Ken;Ryu;Guy\nKen;-;62%;41%\nRyu;38%;-;57%\nGuy;59%;43%;-",
        CHART,
        "--diagonal 50",
    ),
    "no diagonal, typed": (
        "     Ken Ryu Guy\nKen   -  62  41\nRyu  38   -  57\nGuy  59  43   -",
        CHART,
        "--diagonal 50",
    ),
    "no diagonal, above a note": (
        "   Ken Ryu Guy\nKen - 62 41\nRyu 38 - 57\nGuy 59 43 -\nFonte: torneio",
        CHART,
        "--diagonal 50",
    ),
    "no diagonal, crosses": (
        "|vs|Ken|Ryu|Guy|\n|-|-|-|-|\n|Ken|X|62|41|\n|Ryu|38|X|57|\n|Guy|59|43|X|",
        CHART,
        "--diagonal 50",
    ),
    "no diagonal, a mean": (
        ",Ken,Ryu,Guy,Moy\nKen,,62,41,51.5\nRyu,38,,57,47.5\nGuy,59,43,,51",
        CHART,
        "--skip Moy --diagonal 50",
    ),
    "a column for each player": (
        ",Gauche J1,Gauche J2,Droite J1,Droite J2\nH,6,4,1,9\nB,8,2,3,7",
        GAME,
        "--layout alternating",
    ),
    "names that pandas told apart": (",L,R,L.1,R.1\nU,6,1,4,9\nD,8,3,2,7", GAME, "--layout beside"),
    "two header rows": (
        ",10,,20,\n,Ann,Bo,Ann,Bo\nU,6,4,1,9\nD,8,2,3,7",
        GAME,
        "--layout alternating",
    ),
    "players over halves": (",Ann,,Bo,\n,L,R,L,R\nU,6,1,4,9\nD,8,3,2,7", GAME, "--layout beside"),
    "no quotes": (",L,R\nU,6,4,1,9\nD,8,2,3,7", GAME, "--layout alternating"),
    "blanks in pairs, typed": (
        "     L     R\nU   6 4   1 9\nD   8 2   3 7",
        GAME,
        "--layout alternating",
    ),
    "blanks in bare pairs": ("6 4    1 9\n8 2    3 7", GAME, "--layout alternating"),
    "a gap": ("6 1      4 9\n8 3      2 7", GAME, "--layout beside"),
    "names that start again": (",L,R\nU,6,1\nD,8,3\nU,4,9\nD,2,7", GAME, "--layout stacked"),
    "a row for each player": (
        ",,L,R\nU,P1,6,1\n,P2,4,9\nD,P1,8,3\n,P2,2,7",
        GAME,
        "--layout alternating-rows",
    ),
    "two rows under one name": (
        ",L,R\nU,6,1\n,4,9\nD,8,3\n,2,7",
        GAME,
        "--layout alternating-rows",
    ),
    "players in the margin": (
        "Wer,Zug,L,R\nAnn,U,6,1\nAnn,D,8,3\nBo,U,4,9\nBo,D,2,7",
        GAME,
        "--layout stacked",
    ),
    "sizes under a title": (
        "My game\n2 2\n6 1\n8 3\n4 9\n2 7",
        GAME,
        "--skip row1 --layout stacked",
    ),
    "outcomes by number": (
        "q1;q2;π1;π2\n2;2;6;4\n2;4;1;9\n4;2;8;2\n4;4;3;7",
        GAME,
        "--layout outcomes",
    ),
    "outcomes in one name": (
        "Cas,Ann,Bo\nHaut/Gauche,6,4\nHaut/Droite,1,9\nBas/Gauche,8,2\nBas/Droite,3,7",
        GAME,
        "--layout outcomes",
    ),
    "outcomes above a total": (
        "r,c,u1,u2\nU,L,6,4\nU,R,1,9\nD,L,8,2\nD,R,3,7\nSuma,,18,22",
        GAME,
        "--skip row5 --layout outcomes",
    ),
    "outcomes across": (
        ",UL,UR,DL,DR\nSpieler 1,6,1,8,3\nSpieler 2,4,9,2,7",
        GAME,
        "--layout outcomes",
    ),
    "outcomes with a total": (
        "r,c,u1,u2,W\nU,L,6,4,10\nU,R,1,9,10\nD,L,8,2,10\nD,R,3,7,10",
        GAME,
        "--layout outcomes --skip W",
    ),
    "outcomes, payoffs turned": (
        "Ann,Bo,Bo gets,Ann gets\nU,L,4,6\nU,R,9,1\nD,L,2,8\nD,R,7,3",
        GAME,
        "--first column",
    ),
    "slashes": (",L,R\nU,6/4,1/9\nD,8/2,3/7", GAME, "--cells pairs"),
    "slashes and losses": ("1/-1 -1/1\n-1/1 1/-1", zero_sum([[1, -1], [-1, 1]]), "--cells pairs"),
    "colons": (";L;R\nU;6:4;1:9\nD;8:2;3:7", GAME, "--cells pairs"),
    "blanks": (",L,R\nU,6 4,1 9\nD,8 2,3 7", GAME, "--cells pairs"),
    "commas": ("6,4\t1,9\n8,2\t3,7", GAME, "--cells pairs"),
    "a lone zero": (
        "(6, 4) 0\n(8, 2) (3, 7)",
        [[[6, 0], [8, 3]], [[4, 0], [2, 7]]],
        "--cells pairs",
    ),
    "thousands": ("6.000;100\n800;3.000", zero_sum([[6000, 100], [800, 3000]]), "--decimal comma"),
    "the second player first": ("Joueur 2\n4,9\n2,7\n\nJoueur 1\n6,1\n8,3", GAME, "--first column"),
    "the second firm first": (
        "Zysk firmy B\n4,9\n2,7\n\nZysk firmy A\n6,1\n8,3",
        GAME,
        "--first column",
    ),
    "the corner's second first": (
        "Bo\nAnn\\Bo,L,R\nU,4,9\nD,2,7\n\nAnn\nAnn\\Bo,L,R\nU,6,1\nD,8,3",
        GAME,
        "--first column",
    ),
    "a corner turned": ("Ann/Bo,x,y\nx,6,1\ny,8,3\n\nBo/Ann,x,y\nx,4,2\ny,9,7", GAME, "--view own"),
    "the same block twice": (",C,D\nC,4,1\nD,6,2\n\n,C,D\nC,4,1\nD,6,2", DILEMMA, "--view own"),
    "a shape turned": ("7,2,9\n4,8,3\n\n-7,-4\n-2,-8\n-9,-3", WIDE, "--view own"),
    "no names": ("2,1,-4\n0,0.5,-1", THE_LCP, "--as lcp"),
    "another name for q": ("z_1;z_2;Konstante\n2;1;-4\n0;0,5;-1", THE_LCP, "--as lcp"),
    "q before letters": ("q,a,b\n-4,2,1\n-1,0,.5", THE_LCP, "--as lcp"),
    "q as a row": (",a,b\na,2,1\nb,0,.5\nq,-4,-1", THE_LCP, "--as lcp"),
    "q and d": ("a,b,q,d\n2,1,-4,1\n0,.5,-1,1", THE_LCP, "--as lcp"),
    "Q after P": (",O,P,Q\nX,7,2,9\nY,4,8,3", WIDE, "--as game"),
}


@pytest.mark.parametrize("name", QUIET)
def test_read_with_no_message(name):
    table, meant = QUIET[name]
    assert reading(table) == (meant, "", {})


@pytest.mark.parametrize("name", REMARKED)
def test_read_with_a_remark(name):
    table, meant, word = REMARKED[name]
    taken, message, _ = reading(table)
    assert taken == meant
    assert word in message


@pytest.mark.parametrize("name", OFFERED)
def test_the_meant_reading_is_offered(name):
    table, meant, flags = OFFERED[name]
    found = reading(table)
    assert found.offered.get(flags) == meant, found.message


@pytest.mark.parametrize("indent", ["", "   "])
def test_pairs_under_counting_names_are_no_siconos_file(indent):
    rows = "(3,3) (0,5) (1,2) (4,4)\n(5,0) (1,1) (2,2) (0,7)"
    found = reading(f"{indent}0 1 2 3\n{rows}")
    meant = [[[3, 0, 1, 4], [5, 1, 2, 0]], [[3, 5, 2, 4], [0, 1, 2, 7]]]
    assert meant in [found.taken, *found.offered.values()], found.message
    assert "Siconos" not in found.message


def test_a_cut_lrsnash_game_of_two_columns_is_not_a_table_in_silence():
    cut = "2 2\n3 0\n5 1\n3 5"
    assert "cut short" in reading(cut).message
    assert reading(cut, "table.tsv") == (zero_sum([[2, 2], [3, 0], [5, 1], [3, 5]]), "", {})


def test_a_bad_cell_in_a_guessed_encoding_points_to_the_flag():
    table = ",左,右\n上,6,1\n下,８,3".encode("shift_jis")
    assert refusal(table).cause.count("--encoding") == 1
    assert numbers(parsed(table, encoding="shift_jis")) == ONE


def test_r_code_is_named():
    assert "R code" in refusal("A <- matrix(c(6, 8, 1, 3), nrow=2)").cause


def test_a_reading_that_may_be_right_is_taken_with_a_warning():
    with pytest.warns(InputWarning) as caught:
        game = parsed("Price,Enter,Stay out\n10,4,7\n20,6,-3\n30,1,9", "prices.csv")
    (warning,) = (each.message for each in caught)
    assert (game.shape, warning.file, caught[0].filename[-10:]) == (
        (3, 3),
        "prices.csv",
        "samples.py",
    )
    assert [line.split(";")[0] for line in warning.lines()[1:]] == [
        "  --names both     3 × 2 zero-sum game",
        "  --names columns  3 × 3 zero-sum game",
    ]


@pytest.mark.parametrize(
    ("table", "shape"),
    [
        ("0,1\n5,6\n7,8", (3, 2)),
        ("Price,10,20,30\nlow,1,5,2\nhigh,3,1,4", (3, 3)),
        ("|7|9|\n|-|-|\n|5|6|\n|1|2|", (3, 2)),
        ("My game\n2 2\n3 0\n5 1\n3 5\n0 1", (5, 2)),
        ("n,a,b\n0,5,6\n1,7,8", (2, 3)),
        (",a,b\nu,1,2\nd,3,4\nTotal,4,6", (3, 2)),
        ("u,1,2\nd,3,4\nu,5,6\nd,7,8", (4, 2)),
        ("Bid,5,10\nlow,4,7\nhigh,5,2", (3, 2)),
        ("Price,Low,High\n10,4,7\n25,5,2", (2, 3)),
        (",L,R,min\nu,1,2,1\nd,4,3,3", (2, 3)),
        (",L,R,Probability\nu,1,2,0.5\nd,4,3,0.5", (2, 3)),
        (",L,R,L,R\nu,3,0,3,5\nd,5,1,0,1", (2, 4)),
        (",L,,R\n,P1,P2,P1,P2\nu,3,3,0,5\nd,5,0,1,1", (2, 4)),
        ("A      B\n3 0    3 5\n5 1    0 1", (2, 4)),
        ("i,j,a,b\n1,1,3,3\n1,2,0,5\n2,1,5,0\n2,2,1,1", (4, 4)),
        (",L,R\nu,1/-1,-1/1\nd,-1/1,1/-1", (2, 2)),
        ("Up: 4, 7, 1\nDown: 5, 2, 3", (2, 2)),
        (",a,b\na,2,1\nb,0,5\nq,-4,-1", (3, 2)),
        ("a,b,q,d\n2,1,-4,1\n0,5,-1,1", (2, 4)),
    ],
)
def test_a_doubtful_table_is_taken_as_it_stands_only_on_request(table, shape):
    refused, on_request = reading(table), reading(table, kind="game")
    assert refused.taken is None
    assert np.shape(on_request.taken) == (2, *shape)
    assert on_request.taken in refused.offered.values()


@pytest.mark.parametrize("table", [",D,C\nC,1,4\nD,2,6", "[[4, 1], [6, 2]]", "4 1\n6 2"])
def test_symmetric(table):
    assert reading(table, symmetric=True) == (DILEMMA, "", {})


def test_the_flags_for_matrices_apply_to_array_files():
    data = saved(np.save, DILEMMA[0])
    assert numbers(parsed(data, symmetric=True)) == DILEMMA
    assert "no effect" in reading(data, names="both").message


def test_flags_overrule_what_is_found():
    assert reading("Price,6,1\nLow,8,3\nHigh,2,2", skip="high").taken == ONE
    assert reading("6,4,1,9\n8,2,3,7", layout="alternating").taken == GAME
    assert reading("(4, 6) (9, 1)\n(2, 8) (7, 3)", first="column").taken == GAME
    assert reading("-6,-1\n-8,-3", first="column").taken == ONE
    assert reading("Strategy,6,1\nu,8,3", names="rows").taken == ONE
    assert reading("id,x\n6,1\n8,3", names="columns").taken == ONE


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("7,2,9\n4,8,3", {"symmetric": True}, "needs a square"),
        ("6,1\n8,3\n\n4,9\n2,7", {"symmetric": True}, "not symmetric"),
        ("6,1\n8,3\n\n4,9\n2,7", {"zero_sum": True}, "one matrix"),
        ('{"M": [[1]], "q": [1]}', {"symmetric": True}, "leave out --symmetric"),
        ('{"A": [[1]]}', {"zero_sum": True}, "leave out --zero-sum"),
        ("6,1\n8,3", {"skip": "Total"}, "no row or column"),
        ("6,1\n8,3", {"skip": "row1,row2"}, "leaves no payoffs"),
        ("6,1\n8,3", {"names": "all"}, "--names must be one of"),
        ("6,1\n8,3", {"diagonal": "x"}, "--diagonal"),
        ("6,1\n8,3", {"layout": "outcomes"}, "no two columns"),
        ("7,2,9\n4,8,3", {"layout": "beside"}, "3 columns cannot be parted"),
        ("r,c,u1,u2\nU,L,6,4\nU,R,1,9\nD,L,8,2", {}, "'D' against 'R' is missing"),
        ("r,c,u\nU,L,6\nU,R,1\nD,L,8\nD,R,3\nU,L,5", {}, "line 6: the outcome 'U' against 'L' is"),
        (
            "u1,u2,r,c\n6,4,Up,Left\n1,9,Up,Right\n8,2,Down,Left\n3,7,Down,Right",
            {},
            "put them before",
        ),
        (",L,R\nU,$6,€1\nD,$8,$3", {}, "another unit"),
        (",L,R\nU,6k,1k,\nD,8k,3k\nE,500,2k", {}, "another unit"),
        ("1.0e+03 *\n6.0 1.0\n8.0 3.0", {}, "factor"),
        ("Columns 1 through 2\n4 7\n5 2\n\nColumns 3 through 4\n1 3\n6 8", {}, "wrapped"),
        ("Firma 1\n6,1\n8,3\n\nFirma 2", {}, "cut short"),
        (",L,R\nU,6,x\nD,8,y", {}, "'x' is not a number"),
    ],
)
def test_refusals(table, options, cause):
    assert cause in str(refusal(table, **options))


def test_percentages_in_a_workbook_are_read_as_shown():
    data = workbook([[0.58, "95%"], ["7.5%", 0]], number_format="0%")
    assert parsed(data).A.tolist() == [[58, 95], [7.5, 0]]
