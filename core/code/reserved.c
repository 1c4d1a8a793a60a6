/* The words that a compiler, or a header that the code needs, has a use for. Each list begins and
 * ends with a space. */
#include <stdio.h>

#include "code/program.h"

/* Those of C++ too, since the code may be compiled as that. */
static const char C_KEYWORDS[] =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char class compl"
    " complex concept const const_cast consteval constexpr constinit continue decltype default"
    " delete do double dynamic_cast else enum explicit export extern false float for friend goto"
    " if imaginary inline int long mutable namespace new noexcept not not_eq nullptr operator or"
    " or_eq private protected public register reinterpret_cast requires restrict return short"
    " signed sizeof static static_assert static_cast std struct switch template this thread_local"
    " throw true try typedef typeid typename typeof typeof_unqual union unsigned using virtual"
    " void volatile wchar_t while xor xor_eq ";

/* Macros, and the functions that compilers know without a header. */
static const char C_LIBRARY[] =
    " EOF HUGE HUGE_VAL HUGE_VALF HUGE_VALL I INFINITY MATH_ERREXCEPT MATH_ERRNO MAXFLOAT NAN"
    " NULL SNAN SNANF SNANL abort abs alloca assert bcmp bcopy bzero calloc double_t errno exit"
    " ffs float_t fork fprintf fputc fputs free fscanf fwrite i386 index isalnum isalpha isdigit"
    " islower isspace isupper labs linux llabs main malloc math_errhandling memchr memcmp memcpy"
    " memmove memset printf putc putchar puts realloc rindex scanf signgam size_t snprintf"
    " sprintf sscanf stderr stdin stdout strcat strchr strcmp strcpy strdup strlen strncmp"
    " strncpy strstr tolower toupper unix ";

/* Each also with f or l at its end. */
static const char C_MATHS[] =
    " M_1_PI M_2_PI M_2_SQRTPI M_E M_LN10 M_LN2 M_LOG10E M_LOG2E M_PI M_PI_2 M_PI_4 M_SQRT1_2"
    " M_SQRT2 acos acosh asin asinh atan atan2 atanh cabs cacos cacosh carg casin casinh catan"
    " catanh cbrt ccos ccosh ceil cexp cimag clog conj copysign cos cosh cpow cproj creal csin"
    " csinh csqrt ctan ctanh dadd ddiv dmul drem dsqrt dsub erf erfc exp exp10 exp2 expm1 fabs"
    " fadd fdim fdiv finite floor fma fmax fmin fmod fmul fpclassify frexp fsqrt fsub gamma hypot"
    " ilogb isfinite isgreater isgreaterequal isinf isless islessequal islessgreater isnan"
    " isnormal issubnormal isunordered iszero j0 j1 jn ldexp lgamma lgamma_r llogb llrint llround"
    " log log10 log1p log2 logb lrint lround modf nan nearbyint nextafter nextdown nexttoward"
    " nextup pow pow10 remainder remquo rint round roundeven scalb scalbln scalbn signbit"
    " significand sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn ";

/* Fortran reserves no word, but a variable named after a statement misleads readers and tools. */
static const char FORTRAN_KEYWORDS[] =
    " associate block call case character common complex contains continue cycle data dimension"
    " do double else elseif end enddo endif entry exit external format function goto if implicit"
    " include integer intent interface intrinsic module none parameter precision print program"
    " pure read recursive result return save select stop subroutine then type use where while"
    " write ";

static const char FORTRAN_INTRINSICS[] =
    " abs achar acos acosh adjustl adjustr aimag aint all allocated alog alog10 amax0 amax1 amin0"
    " amin1 amod anint any asin asinh associated atan atan2 atanh bessel_j0 bessel_j1 bessel_jn"
    " bessel_y0 bessel_y1 bessel_yn bge bgt bit_size ble blt btest cabs ccos ceiling cexp char"
    " clog cmplx conjg cos cosh count cpu_time cshift csin csqrt dabs dacos dasin datan datan2"
    " date_and_time dble dcos dcosh ddim dexp digits dim dint dlog dlog10 dmax1 dmin1 dmod dnint"
    " dot_product dprod dshiftl dshiftr dsign dsin dsinh dsqrt dtan dtanh eoshift epsilon erf"
    " erfc erfc_scaled exp exponent findloc float floor fraction gamma huge hypot iabs iachar"
    " iall iand iany ibclr ibits ibset ichar idim idint idnint ieor ifix index int ior iparity"
    " ishft ishftc isign kind lbound leadz len len_trim lge lgt lle llt log log10 log_gamma"
    " logical maskl maskr matmul max max0 max1 maxexponent maxloc maxval merge merge_bits min"
    " min0 min1 minexponent minloc minval mod modulo move_alloc mvbits nearest new_line nint"
    " norm2 not null pack parity popcnt poppar present product radix random_number random_seed"
    " range rank real reduce repeat reshape rrspacing scale scan set_exponent shape shifta shiftl"
    " shiftr sign sin sinh size sngl spacing spread sqrt storage_size sum system_clock tan tanh"
    " tiny trailz transfer transpose trim ubound unpack verify ";

/* Those that gfortran adds. */
static const char FORTRAN_EXTENSIONS[] =
    " abort access acosd alarm algama and asind atand besj0 besj1 besjn besy0 besy1 besyn cosd"
    " cotan ctime dacosh dasinh datanh dcmplx dconjg derf derfc dfloat dgamma dimag dlgama dreal"
    " dtime etime fdate flush free getarg getenv iargc imag irand isnan kill lgamma link loc long"
    " lshift ltime malloc or ran rand rename rshift second short signal sind sizeof sleep srand"
    " stat system tand time xor ";

static bool is_in(const char *list, const char *name, size_t size) {
  char word[80];
  (void)snprintf(word, sizeof word, " %.*s ", (int)size, name);
  return strstr(list, word);
}

bool lp_is_reserved(lp_language language, const char *name) {
  size_t size = strlen(name);
  if (language == LP_FORTRAN)
    return is_in(FORTRAN_KEYWORDS, name, size) || is_in(FORTRAN_INTRINSICS, name, size) ||
           is_in(FORTRAN_EXTENSIONS, name, size);
  char last = name[size - (size > 0)];
  bool is_float_class = !strncmp(name, "FP_", 3) && last >= 'A' && last <= 'Z';
  return is_float_class || !strcmp(name, "FP_ILOGB0") || is_in(C_KEYWORDS, name, size) ||
         is_in(C_LIBRARY, name, size) || is_in(C_MATHS, name, size) ||
         ((last == 'f' || last == 'l') && is_in(C_MATHS, name, size - 1));
}
