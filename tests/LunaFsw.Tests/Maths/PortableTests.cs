using CsCheck;
using LunaFsw.Maths;

namespace LunaFsw.Tests.Maths;

public sealed class PortableTests
{
    [Fact]
    public void Sine_and_cosine_agree_with_the_C_library() => Gen.Double[-100, 100].Check(x =>
    {
        Assert.Equal(Math.Sin(x), Portable.Sin(x), 1e-15);
        Assert.Equal(Math.Cos(x), Portable.Cos(x), 1e-15);
    }, 5000);

    [Fact]
    public void Atan2_agrees_in_every_quadrant() => Gen.Select(Gen.Double[-9, 9], Gen.Double[-9, 9])
        .Check(point => Assert.Equal(Math.Atan2(point.Item1, point.Item2), Portable.Atan2(point.Item1, point.Item2), 2e-15), 5000);

    [Fact]
    public void Exp_and_log_agree_over_many_decades() => Gen.Double[-200, 200].Check(x =>
    {
        Assert.Equal(1, Portable.Exp(x) / Math.Exp(x), 2e-15);
        Assert.Equal(x, Portable.Log(Math.Exp(x)), 1e-15 * Math.Max(1, Math.Abs(x)));
    }, 5000);

    [Fact]
    public void The_ends_of_the_ranges_give_the_usual_limits()
    {
        Assert.Equal(0, Portable.Exp(double.NegativeInfinity));
        Assert.Equal(double.NegativeInfinity, Portable.Log(0));
        Assert.Equal(double.NaN, Portable.Log(-1));
        Assert.Equal(0, Portable.Atan2(0, 0));
    }
}
