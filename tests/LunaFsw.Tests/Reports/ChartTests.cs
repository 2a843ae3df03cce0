using CsCheck;
using LunaFsw.Reports.Charts;

namespace LunaFsw.Tests.Reports;

public class ChartTests
{
    [Fact]
    public void Decimation_keeps_the_ends_and_the_extremes_in_order() => Gen.Double[-1e3, 1e3].Array[1, 5000].Check(values =>
    {
        var kept = Series.Decimated(values.Length, i => i, i => values[i]);

        Assert.InRange(kept.X.Length, 1, 2 * Series.Buckets + 2);
        Assert.Equal((0, values.Length - 1), (kept.X[0], kept.X[^1]));
        Assert.Equal((values.Min(), values.Max()), (kept.Y.Min(), kept.Y.Max()));
        Assert.Equal(kept.X.Order(), kept.X);
    });

    [Theory]
    [InlineData(-0.35, 0.35, "-0.2 0 0.2")]
    [InlineData(0, 128, "0 50 100")]
    [InlineData(-107, 40, "-100 -50 0")]
    public void Ticks_are_round(double low, double high, string labels) =>
        Assert.Equal(labels, string.Join(' ', new Interval(low, high).Ticks(most: 5).Select(tick => tick.Label)));

    [Theory]
    [InlineData(50, "label")]
    [InlineData(95, "label end")]
    public void A_label_turns_inwards_at_the_frames_edge(double x, string style)
    {
        var frame = new ChartFrame(new("x", new(0, 100)), new("y", new(0, 100)), widthPx: 340, heightPx: 200);

        frame.Label(x, 50, "2, 3, 4");

        Assert.Contains($"class=\"{style}\">2, 3, 4<", frame.Around(""));
    }
}
