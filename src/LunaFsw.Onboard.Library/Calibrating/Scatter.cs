using LunaFsw.Maths;

namespace LunaFsw.Onboard.Calibrating;

/// <summary>The mean of some vectors, and how far they lie from it.</summary>
internal struct Scatter
{
    private Vec3 _sum;
    private double _squares;

    public int Count { get; private set; }

    public readonly Vec3 Mean => _sum / Count;

    /// <summary>About the mean, over all three axes.</summary>
    public readonly double Rms => Math.Sqrt(Math.Max(0, _squares / Count - Mean.LengthSquared));

    public void Add(Vec3 value) => (_sum, _squares, Count) = (_sum + value, _squares + value.LengthSquared, Count + 1);
}
