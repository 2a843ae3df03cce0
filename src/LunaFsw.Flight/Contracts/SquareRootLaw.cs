using LunaFsw.Maths;

namespace LunaFsw.Flight;

/// <summary>
/// The switching curve of a phase plane: the rate from which a steady deceleration stops on the target.
/// Close in it is a straight line of slope <paramref name="GainPerS"/>, since a pulse cannot be made arbitrarily short.
/// </summary>
internal readonly record struct SquareRootLaw(double GainPerS, double Deceleration, double MaxRate)
{
    public bool HasNaN => double.IsNaN(GainPerS + Deceleration + MaxRate);

    public double RateFor(double error)
    {
        var (size, linear) = (Math.Abs(error), Deceleration / (GainPerS * GainPerS));
        var rate = size <= linear ? GainPerS * size : Math.Sqrt(Deceleration * (2 * size - linear));
        return Math.CopySign(rate > MaxRate ? MaxRate : rate, error);
    }

    public Vec3 RateFor(Vec3 error) => error.Length is not 0 and var size ? error * (RateFor(size) / size) : Vec3.Zero;
}
