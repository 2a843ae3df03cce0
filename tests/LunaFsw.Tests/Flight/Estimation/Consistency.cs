using LunaFsw.Maths;

namespace LunaFsw.Tests.Flight.Estimation;

/// <summary>Errors in units of the filter's own sigma, one from each of many flights. Their squares should average 1.</summary>
/// <param name="upCaution">By what factor the vertical sigma may exceed the error. It may never understate it.</param>
internal sealed class Consistency(string name, double upCaution = 1)
{
    /// <summary>The normal deviate that leaves 0.05 % on each side.</summary>
    private const double Tail = 3.29;

    private readonly List<Vec3> _errors = [];

    private IEnumerable<double> Squares => Enumerable.Range(0, 3).SelectMany(SquaresOn);

    private double ShareInside3Sigma => Squares.Average(square => square < 9 ? 1.0 : 0);

    public void Add(Vec3 error, Vec3 sigma) => _errors.Add(error.Over(sigma));

    /// <summary>Fails a filter that is too sure of itself, and one that is too timid, on any axis.</summary>
    public void AssertChiSquare()
    {
        TestContext.Current.TestOutputHelper?.WriteLine(ToString());
        AssertMean([.. SquaresOn(0)], caution: 1);
        AssertMean([.. SquaresOn(1)], caution: 1);
        AssertMean([.. SquaresOn(0), .. SquaresOn(1)], caution: 1);
        AssertMean([.. SquaresOn(2)], upCaution);
        Assert.True(ShareInside3Sigma > 0.97, ToString());
    }

    public override string ToString() =>
        $"{name}: mean square {Squares.Average():F2} (east {SquaresOn(0).Average():F2}, north {SquaresOn(1).Average():F2}, "
        + $"up {SquaresOn(2).Average():F2}), {ShareInside3Sigma:P1} inside 3σ";

    /// <summary>A quantile of chi-square over its degrees of freedom, by Wilson and Hilferty's cube.</summary>
    private static double Bound(double deviate, int count)
    {
        var variance = 2.0 / (9 * count);
        return Math.Pow(1 - variance + deviate * Math.Sqrt(variance), 3);
    }

    private void AssertMean(double[] squares, double caution)
    {
        var (least, most) = (Bound(-Tail, squares.Length) / (caution * caution), Bound(Tail, squares.Length));
        var mean = squares.Average();
        Assert.True(mean > least && mean < most, $"{this}; {mean:F2} is outside {least:F2} to {most:F2}");
    }

    private IEnumerable<double> SquaresOn(int axis) => _errors.Select(error => error[axis] * error[axis]);
}
