using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>
/// The body's rate without the structure's ringing, for the two ends of a gap. What is smoothed is the gyro less the thruster model,
/// so the jets' own pulses are not delayed.
/// </summary>
internal sealed class QuietRate
{
    /// <summary>A triangle of this many samples nulls 83, 167 and 250 Hz, and passes a twentieth at most between.</summary>
    public const int WindowMs = 23;

    /// <summary>Of the ringing: what is left of it, with the model's error over half a window.</summary>
    public const double LeftShare = 0.08;

    private const int Capacity = 32;

    private readonly Vec3[] _offModelRadps = new Vec3[Capacity];
    private uint _count;

    /// <summary>The integral of the model's angular acceleration, from no particular start.</summary>
    public Vec3 ModelRadps { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect(Vec3 changeRadps) => ModelRadps += changeRadps;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vec3 rateRadps) => _offModelRadps[_count++ % Capacity] = rateRadps - ModelRadps;

    /// <param name="samples">How many of the last, from 1 to <see cref="WindowMs"/>.</param>
    public Vec3 OffModelRadps(int samples)
    {
        (Vec3 Radps, double Weight) sum = default;
        for (var age = 0; age < samples; age++)
        {
            var weight = Math.Min(age + 1, samples - age);
            sum = (sum.Radps + _offModelRadps[(_count - 1 - (uint)age) % Capacity] * weight, sum.Weight + weight);
        }

        return sum.Radps / sum.Weight;
    }
}
