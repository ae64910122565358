package dev.ringbuffer.benchmarks;

import java.util.List;
import java.util.Locale;

/** Draws the ratios as an SVG: a dot for the median and a line for the spread, on a log scale around parity. */
final class Chart {

    private static final double LEFT = 290;
    private static final double WIDTH = 540;
    private static final double LEAST = 0.125;
    private static final double MOST = 64;
    private static final int TOP = 62;
    private static final int ROW = 24;

    private final StringBuilder svg = new StringBuilder();

    private Chart() {}

    static String of(List<Row> rows) {
        return new Chart().draw(rows);
    }

    private String draw(List<Row> rows) {
        int bottom = TOP + ROW * rows.size();
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 860 %d' font-family='sans-serif' font-size='13' fill='#222'>",
                bottom + 30);
        add("<rect width='100%%' height='100%%' fill='#fff'/>");
        add(
                "<text x='12' y='22' font-size='16' font-weight='bold'>Our throughput as a multiple of the best peer's</text>");
        add(
                "<text x='12' y='41' fill='#555'>Dot: ratio of the medians. Line: lowest to highest round. Right of 1× we are faster.</text>");
        for (double ratio = LEAST; ratio <= MOST; ratio *= 2) {
            add("<path d='M%.1f %dV%d' stroke='%s'/>", x(ratio), TOP - 8, bottom, ratio == 1 ? "#555" : "#e4e4e4");
            add(
                    "<text x='%.1f' y='%d' text-anchor='middle' fill='#555'>%s×</text>",
                    x(ratio), bottom + 18, ratio < 1 ? "1/" + (int) (1 / ratio) : (int) ratio);
        }
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            int y = TOP + ROW * i + ROW / 2;
            String colour = row.ratio() >= 1 ? "#1f6fc4" : "#c4551f";
            add(
                    "<text x='%.0f' y='%d' text-anchor='end'>%s</text>",
                    LEFT - 14,
                    y + 4,
                    org.springframework.web.util.HtmlUtils.htmlEscapeDecimal(
                            row.comparison().title().replace("`", "")));
            add("<path d='M%.1f %dH%.1f' stroke='%s' stroke-width='2'/>", x(row.lowest()), y, x(row.highest()), colour);
            add("<circle cx='%.1f' cy='%d' r='5' fill='%s'/>", x(row.ratio()), y, colour);
            add("<text x='%.1f' y='%d'>%.2f</text>", x(Math.max(row.highest(), row.ratio())) + 9, y + 4, row.ratio());
        }
        return svg + "</svg>\n";
    }

    private static double x(double ratio) {
        return LEFT + WIDTH * Math.log(Math.max(LEAST, Math.min(MOST, ratio)) / LEAST) / Math.log(MOST / LEAST);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void add(String element, Object... values) {
        svg.append(String.format(Locale.ROOT, element, values)).append('\n');
    }
}
