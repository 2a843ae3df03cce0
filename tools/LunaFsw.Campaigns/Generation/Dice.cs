using LunaFsw.Maths;
using LunaFsw.Plant.Chance;

namespace LunaFsw.Campaigns.Generation;

/// <summary>The draws of one part of a random case. Each part has a name of its own, so a new draw in one changes no other.</summary>
internal sealed class Dice(ulong seed, string part)
{
    private readonly RandomStream _stream = new(seed, $"random {part}");

    public double Between(double low, double high) => low + (high - low) * _stream.Uniform();

    /// <summary>As likely in one octave as in another.</summary>
    public double LogBetween(double low, double high) => low * Portable.Exp(Portable.Log(high / low) * _stream.Uniform());

    public bool Chance(double share) => _stream.Uniform() <= share;

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[(int)Math.Ceiling(_stream.Uniform() * choices.Count) - 1];

    /// <summary>A level unit vector.</summary>
    public Vec3 Bearing() => Quat.FromRotationVector(Vec3.UnitZ * Between(0, Math.Tau)).Rotate(Vec3.UnitX);
}
