/**
 * The encodings of the 68000, CPU32 and ColdFire reference manuals. They are written apart from the
 * processor's own table, so that each checks the other.
 *
 * A line has a mnemonic with its sizes, operands, and bits. `Dn=d` puts an operand in the bits `d`, and
 * the bits `s` take the place of the size in its list. Bits marked `-` are ignored, and
 * are assembled as zeros. The first line that fits is used.
 */

/** Repeats lines for each name, which replaces `*`; its number replaces the run of `?`. */
function each(names: string, lines: string): string {
  return names
    .split(" ")
    .flatMap((aliases, number) =>
      aliases === "-" ? [] : aliases.split("/").map((name) => ({ name, number })),
    )
    .map(({ name, number }) =>
      lines.replaceAll("*", name).replace(/\?+/g, ({ length }) => number.toString(2).padStart(length, "0")),
    )
    .join("\n");
}

const TESTS = "hi ls cc/hs cs/lo ne eq vc vs pl mi ge lt gt le";

const DATA_MOVEMENT = `
  move.-blw   any=e,destination=d  00ss dddddd eeeeee
  movea.--lw  any=e,An=a           00ss aaa001 eeeeee
  move.w      sr,dataAlt=e         0100 0000 11 eeeeee
  move.w      ccr,dataAlt=e        0100 0010 11 eeeeee
  move.w      data=e,ccr           0100 0100 11 eeeeee
  move.w      data=e,sr            0100 0110 11 eeeeee
  move.l      An=a,usp             0100 1110 0110 0aaa
  move.l      usp,An=a             0100 1110 0110 1aaa
  moveq.l     #q=q,Dn=d            0111 ddd0 qqqqqqqq
  movem.wl    reversedList=m,-(An)=a  0100 1000 1s 100aaa  mmmmmmmmmmmmmmmm
  movem.wl    list=m,controlAlt=e  0100 1000 1s eeeeee  mmmmmmmmmmmmmmmm
  movem.wl    popped=e,list=m      0100 1100 1s eeeeee  mmmmmmmmmmmmmmmm
  movep.wl    d(An)=a,Dn=d         0000 ddd1 0s 001aaa
  movep.wl    Dn=d,d(An)=a         0000 ddd1 1s 001aaa
  move16      (An)+=x,(An)+=y      1111 0110 0010 0xxx  1yyy 0000 0000 0000
  move16      (An)+=a,(xxx).l      1111 0110 0000 0aaa
  move16      (xxx).l,(An)+=a      1111 0110 0000 1aaa
  move16      (An)=a,(xxx).l       1111 0110 0001 0aaa
  move16      (xxx).l,(An)=a       1111 0110 0001 1aaa
  exg.l       Dn=x,Dn=y            1100 xxx1 01000 yyy
  exg.l       An=x,An=y            1100 xxx1 01001 yyy
  exg.l       Dn=x,An=y            1100 xxx1 10001 yyy
  exg.l       An=y,Dn=x            1100 xxx1 10001 yyy
  lea.l       control=e,An=a       0100 aaa1 11 eeeeee
  pea.l       control=e            0100 1000 01 eeeeee
  link.w      An=a,#               0100 1110 0101 0aaa
  link.l      An=a,#               0100 1000 0000 1aaa
  unlk        An=a                 0100 1110 0101 1aaa
  swap.w      Dn=d                 0100 1000 0100 0ddd
  ext.wl      Dn=d                 0100 1000 1s00 0ddd
  extb.l      Dn=d                 0100 1001 1100 0ddd`;

const ARITHMETIC = `
  ${each(
    "ori/or andi/and - - - eori/eor",
    `*.b  #,ccr  0000 ???0 0011 1100
     *.w  #,sr   0000 ???0 0111 1100`,
  )}
  ${each("sub cmp add", "*.bwl  any=e,Dn=d  1??1 ddd0 ss eeeeee")}
  ${each("suba/sub cmpa/cmp adda/add", "*.wl  any=e,An=a  1??1 aaas 11 eeeeee")}
  ${each("or - - - and", "*.bwl  data=e,Dn=d  1??? ddd0 ss eeeeee")}
  ${each("or sub - - and add", "*.bwl  Dn=d,memoryAlt=e  1??? ddd1 ss eeeeee")}
  ${each("ori andi subi addi - eori/eor", "*.bwl  #,dataAlt=e  0000 ???0 ss eeeeee")}
  ${each("or and sub add - - cmp", "*.bwl  #,memoryAlt=e  0000 ???0 ss eeeeee")}
  cmpi.bwl  #,stored=e  0000 1100 ss eeeeee
  eor.bwl  Dn=d,dataAlt=e  1011 ddd1 ss eeeeee
  ${each("cmpm/cmp", "*.bwl  (An)+=y,(An)+=x  1011 xxx1 ss 001yyy")}
  ${each("addq subq", "*.bwl  #1-8=q,alt=e  0101 qqq? ss eeeeee")}
  ${each(
    "subx addx",
    `*.bwl  Dn=y,Dn=x        1?01 xxx1 ss 000yyy
     *.bwl  -(An)=y,-(An)=x  1?01 xxx1 ss 001yyy`,
  )}
  ${each("negx clr neg not", "*.bwl  dataAlt=e  0100 0??0 ss eeeeee")}
  tst.bwl  any=e  0100 1010 ss eeeeee
  ${each(
    "u s",
    `mul*.w   data=e,Dn=d       1100 ddd? 11 eeeeee
     mul*.l   data=e,Dn=l       0100 1100 00 eeeeee  0lll ?000 0000 0000
     mul*.l   data=e,Dn=h:Dn=l  0100 1100 00 eeeeee  0lll ?100 0000 0hhh
     div*.w   data=e,Dn=d       1000 ddd? 11 eeeeee
     div*.l   data=e,Dn=qr      0100 1100 01 eeeeee  0qqq ?000 0000 0rrr
     div*.l   data=e,Dn=r:Dn=q  0100 1100 01 eeeeee  0qqq ?100 0000 0rrr
     div*l.l  data=e,Dn=r:Dn=q  0100 1100 01 eeeeee  0qqq ?000 0000 0rrr
     rem*.l   data=e,Dn=r:Dn=q  0100 1100 01 eeeeee  0qqq ?000 0000 0rrr`,
  )}
  ${each("cmp2 chk2", "*.bwl  control=e,Rn=r  0000 0ss0 11 eeeeee  rrrr ?000 0000 0000")}
  chk.lw  data=e,Dn=d  0100 ddd1 s0 eeeeee
  ${each(
    "sbcd abcd",
    `*.b  Dn=y,Dn=x        1?00 xxx1 0000 0yyy
     *.b  -(An)=y,-(An)=x  1?00 xxx1 0000 1yyy`,
  )}
  nbcd.b  dataAlt=e  0100 1000 00 eeeeee
  ${each(
    "- pack unpk",
    `*  Dn=x,Dn=y,#w        1000 yyy1 ?? 000xxx
     *  -(An)=x,-(An)=y,#w  1000 yyy1 ?? 001xxx`,
  )}`;

const SHIFTS_AND_BITS = `
  ${each(
    "as ls rox ro",
    `*r.bwl  #1-8=c,Dn=d  1110 ccc0 ss0?? ddd
     *l.bwl  #1-8=c,Dn=d  1110 ccc1 ss0?? ddd
     *r.bwl  Dn=c,Dn=d    1110 ccc0 ss1?? ddd
     *l.bwl  Dn=c,Dn=d    1110 ccc1 ss1?? ddd
     *r.w    memoryAlt=e  1110 0??0 11 eeeeee
     *l.w    memoryAlt=e  1110 0??1 11 eeeeee`,
  )}
  btst.b  Dn=d,data=e  0000 ddd1 00 eeeeee
  btst.b  #b,stored=e  0000 1000 00 eeeeee
  btst.l  Dn=d,Dn=e    0000 ddd1 00 000eee
  btst.l  #b,Dn=e      0000 1000 00 000eee
  ${each(
    "- bchg bclr bset",
    `*.bl  Dn=d,dataAlt=e  0000 ddd1 ?? eeeeee
     *.bl  #b,dataAlt=e    0000 1000 ?? eeeeee`,
  )}
  bftst  field=e{offset=o:width=w}  1110 1000 11 eeeeee  0000 oooooo wwwwww
  ${each("- bfchg bfclr bfset", "*  fieldAlt=e{offset=o:width=w}  1110 1??0 11 eeeeee  0000 oooooo wwwwww")}
  ${each("bfextu bfexts bfffo", "*  field=e{offset=o:width=w},Dn=d  1110 1??1 11 eeeeee  0ddd oooooo wwwwww")}
  bfins  Dn=d,fieldAlt=e{offset=o:width=w}  1110 1111 11 eeeeee  0ddd oooooo wwwwww
  tas.b     dataAlt=e  0100 1010 11 eeeeee
  cas.-bwl  Dn=c,Dn=u,memoryAlt=e  0000 1ss0 11 eeeeee  0000 000u uu00 0ccc
  cas2.wl   Dn=c:Dn=d,Dn=u:Dn=v,(Rn)=p:(Rn)=q  0000 11s0 1111 1100  pppp 000u uu00 0ccc  qqqq 000v vv00 0ddd`;

const PROGRAM_CONTROL = `
  ${each(
    `ra sr ${TESTS}`,
    `b*.w   label   0110 ???? 0000 0000
     b*.l   label   0110 ???? 1111 1111
     b*.bs  near=d  0110 ???? dddd dddd`,
  )}
  ${each(`t f/ra ${TESTS}`, "db*.w  Dn=d,label  0101 ???? 1100 1ddd")}
  ${each(
    `t f ${TESTS}`,
    `s*.b      dataAlt=e  0101 ???? 11 eeeeee
     trap*     -          0101 ???? 1111 1100
     trap*.wl  #          0101 ???? 1111 101s`,
  )}
  ${each("jsr jmp", "*  control=e  0100 1110 1? eeeeee")}
  ${each("reset nop - rte - rts trapv rtr", "*  -  0100 1110 0111 0???")}
  ${each("- stop rtd", "*  #w  0100 1110 0111 0??0")}
  trap     #0-15=v       0100 1110 0100 vvvv
  bkpt     #0-7=v        0100 1000 0100 1vvv
  illegal  -             0100 1010 1111 1100
  callm    #b,control=e  0000 0110 11 eeeeee
  rtm      Rn=r          0000 0110 1100 rrrr`;

/** The 68030's `pflusha` is not the 68040's, so here it has another name. */
const SYSTEM_CONTROL = `
  movec.l    Rc=c,Rn=r         0100 1110 0111 1010  rrrr cccccccccccc
  movec.l    Rn=r,Rc=c         0100 1110 0111 1011  rrrr cccccccccccc
  moves.bwl  memoryAlt=e,Rn=r  0000 1110 ss eeeeee  rrrr 0000 0000 0000
  moves.bwl  Rn=r,memoryAlt=e  0000 1110 ss eeeeee  rrrr 1000 0000 0000
  ${each(
    "cinv cpush",
    `*l  cache=c,(An)=a  1111 0100 cc?0 1aaa
     *p  cache=c,(An)=a  1111 0100 cc?1 0aaa
     *a  cache=c         1111 0100 cc?1 1---`,
  )}
  ${each("pflushn pflush", "*  (An)=a  1111 0101 0000 ?aaa")}
  ${each("pflushan pflusha", "*  -  1111 0101 0001 ?---")}
  ${each(
    "w r",
    `ptest*  (An)=a                         1111 0101 01?0 1aaa
     plpa*   (An)=a                         1111 0101 1?00 1aaa
     pload*  fc=f,controlAlt=e              1111 0000 00 eeeeee  0010 00?0 000f ffff
     ptest*  fc=f,controlAlt=e,#0-7=l       1111 0000 00 eeeeee  100l ll?0 000f ffff
     ptest*  fc=f,controlAlt=e,#0-7=l,An=a  1111 0000 00 eeeeee  100l ll?1 aaaf ffff`,
  )}
  ${each("pmove pmovefd", "*  controlAlt=e,MRn=r  1111 0000 00 eeeeee  0rrr rr0? 0000 0000")}
  pmove      MRn=r,controlAlt=e        1111 0000 00 eeeeee  0rrr rr10 0000 0000
  pflusha30  -                         1111 0000 00 000000  0010 0100 0000 0000
  pflush     fc=f,#0-7=m               1111 0000 00 000000  0011 0000 mmmf ffff
  pflush     fc=f,#0-7=m,controlAlt=e  1111 0000 00 eeeeee  0011 1000 mmmf ffff`;

const CPU32 = `
  ${each(
    "u s",
    `tbl*.bwl   control=e,Dn=x  1111 1000 00 eeeeee  0xxx ?001 ss00 0000
     tbl*n.bwl  control=e,Dn=x  1111 1000 00 eeeeee  0xxx ?101 ss00 0000
     tbl*.bwl   Dn=m:Dn=n,Dn=x  1111 1000 00 000mmm  0xxx ?000 ss00 0nnn
     tbl*n.bwl  Dn=m:Dn=n,Dn=x  1111 1000 00 000mmm  0xxx ?100 ss00 0nnn`,
  )}
  lpstop.w  #  1111 1000 0000 0000  0000 0001 1100 0000
  bgnd      -  0100 1010 1111 1010`;

const COLDFIRE = `
  ${each("bitrev byterev ff1", "*.l  Dn=d  0000 0??0 1100 0ddd")}
  ${each("mvs mvz", "*.bw  any=e,Dn=d  0111 ddd1 ?s eeeeee")}
  ${each("mvs mvz", "*.b   Rn=e,Dn=d   0111 ddd1 ?0 00eeee")}
  mov3q.l     #3q=q,alt=e  1010 qqq1 01 eeeeee
  sats.l      Dn=d         0100 1100 1000 0ddd
  strldsr     #w           0100 0000 1110 0111  0100 0110 1111 1100
  tpf         -            0101 0001 1111 1100
  tpf.wl      #            0101 0001 1111 101s
  halt        -            0100 1010 1100 1000
  pulse       -            0100 1010 1100 1100
  intouch     (An)=a       1111 0100 0010 1aaa
  wddata.bwl  memoryAlt=e  1111 1011 ss eeeeee
  wdebug.l    (An)=a       1111 1011 11 010aaa  0000 0000 0000 0011
  wdebug.l    d(An)=a      1111 1011 11 101aaa  0000 0000 0000 0011`;

/** In the order of their opmodes, sixteen to a line. */
const FLOAT_OPERATIONS = [
  "move int sinh intrz sqrt - lognp1 - etoxm1 tanh atan - asin atanh sin tan",
  "etox twotox tentox - logn log10 log2 - abs cosh neg - acos cos getexp getman",
  "div mod add mul sgldiv rem scale sglmul sub - - - - - - -",
  "- - - - - - - - cmp - - - - - - -",
  "smove ssqrt - - dmove dsqrt - - - - - - - - - -",
  "- - - - - - - - sabs - sneg - dabs - dneg -",
  "sdiv - sadd smul ddiv - dadd dmul ssub - - - dsub",
].join(" ");

const DYADIC = /\w*(move|div|mod|add|mul|rem|scale|sub|cmp)/g;

const FLOATING_POINT = `
  ${each(
    FLOAT_OPERATIONS,
    `f*.x        FPn=m,FPn=n   1111 0010 00 000000  000 mmm nnn ???????
     f*.lsxpwdb  data=e,FPn=n  1111 0010 00 eeeeee  010 sss nnn ???????`,
  )}
  ${each(FLOAT_OPERATIONS.replace(DYADIC, "-"), "f*.x  FPn=mn  1111 0010 00 000000  000 mmm nnn ???????")}
  fsincos.x        FPn=m,FPn=c:FPn=n   1111 0010 00 000000  000 mmm nnn 0110ccc
  fsincos.lsxpwdb  data=e,FPn=c:FPn=n  1111 0010 00 eeeeee  010 sss nnn 0110ccc
  ftst.x           FPn=m               1111 0010 00 000000  000 mmm 000 0111010
  ftst.lsxpwdb     data=e              1111 0010 00 eeeeee  010 sss 000 0111010
  fmovecr.x        #0-127=c,FPn=n      1111 0010 00 000000  010 111 nnn ccccccc
  fmove.lsxpwdb    FPn=m,dataAlt=e     1111 0010 00 eeeeee  011 sss mmm 0000000
  fmove.p  FPn=m,memoryAlt=e{#k=k}     1111 0010 00 eeeeee  011 011 mmm kkkkkkk
  fmove.p  FPn=m,memoryAlt=e{Dn=k}     1111 0010 00 eeeeee  011 111 mmm kkk0000
  ${each(
    "fmove/fmovem",
    `*.l  data=e,FPcr=r     1111 0010 00 eeeeee  100 rrr 0000000000
     *.l  any=e,fpiar       1111 0010 00 eeeeee  100 001 0000000000
     *.l  FPcr=r,dataAlt=e  1111 0010 00 eeeeee  101 rrr 0000000000
     *.l  fpiar,alt=e       1111 0010 00 eeeeee  101 001 0000000000`,
  )}
  fmovem.x  reversedFPlist=r,-(An)=a  1111 0010 00 100aaa  1110 0000 rrrrrrrr
  fmovem.x  Dn=r,-(An)=a              1111 0010 00 100aaa  1110 1000 0rrr0000
  fmovem.x  FPlist=r,controlAlt=e     1111 0010 00 eeeeee  1111 0000 rrrrrrrr
  fmovem.x  Dn=r,controlAlt=e         1111 0010 00 eeeeee  1111 1000 0rrr0000
  fmovem.x  popped=e,FPlist=r         1111 0010 00 eeeeee  1101 0000 rrrrrrrr
  fmovem.x  popped=e,Dn=r             1111 0010 00 eeeeee  1101 1000 0rrr0000
  fmovem.l  memory=e,FPcrs=r          1111 0010 00 eeeeee  100 rrr 0000000000
  fmovem.l  #,#,FPcrs=r               1111 0010 00 111100  100 rrr 0000000000
  fmovem.l  #,#,#,FPcrs=r             1111 0010 00 111100  100 rrr 0000000000
  fmovem.l  FPcrs=r,memoryAlt=e       1111 0010 00 eeeeee  101 rrr 0000000000
  ${each(
    "f eq ogt oge olt ole ogl or un ueq ugt uge ult ule ne t sf seq gt ge lt le gl gle ngle ngl nle nlt nge ngt sne st",
    `fb*.wl     label       1111 0010 1s ??????
     fdb*.w     Dn=d,label  1111 0010 01 001ddd  0000000000 ??????
     fs*.b      dataAlt=e   1111 0010 01 eeeeee  0000000000 ??????
     ftrap*     -           1111 0010 01 111100  0000000000 ??????
     ftrap*.wl  #           1111 0010 01 11101s  0000000000 ??????`,
  )}
  fnop      -         1111 0010 1000 0000  0000 0000 0000 0000
  fsave     pushed=e  1111 0011 00 eeeeee
  frestore  popped=e  1111 0011 01 eeeeee`;

export const INSTRUCTIONS: string = [
  DATA_MOVEMENT,
  ARITHMETIC,
  SHIFTS_AND_BITS,
  PROGRAM_CONTROL,
  SYSTEM_CONTROL,
  CPU32,
  COLDFIRE,
  FLOATING_POINT,
].join("\n");
