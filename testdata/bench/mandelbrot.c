/* mandelbrot.i in C. */
void main(void)
{
    int size = input(), total = 0;
    double step = 3.0 / 1000, y = -1.5;
    for (int row = 0; row < size; row++, y += step) {
        double x = -2.0;
        for (int column = 0; column < size; column++, x += step) {
            double re = 0, im = 0;
            int turns = 0;
            for (; turns < 500 && !(re * re + im * im > 4.0); turns++) {
                double next = re * re - im * im + x;
                im = (re + re) * im + y;
                re = next;
            }
            total += turns;
        }
    }
    output(total);
}
