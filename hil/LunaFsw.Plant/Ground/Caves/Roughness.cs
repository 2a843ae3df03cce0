using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LunaFsw.Maths;
using LunaFsw.Plant.Chance;

namespace LunaFsw.Plant.Ground.Caves;

/// <summary>
/// How far the rock's face is set back from its smooth shape: a sum of plane waves that run every way, each as high as it is long.
/// A wave is two parabolas, which is cheaper than a sine and the same on every processor.
/// </summary>
internal sealed class Roughness
{
    private const int Waves = 24, Lanes = 4;
    private const double ShortestM = 3, LongestM = 20;
    private const double CutOffSigmas = 3;

    /// <summary>Of u (1 − 2|u|), for u from −½ to ½. Its steepest slope is 1.</summary>
    private const double WaveMeanSquare = 1.0 / 120;

    private readonly FourWaves[] _groups;

    public Roughness(double rmsM, RandomStream random)
    {
        var ratio = Portable.Log(LongestM / ShortestM);
        double[] lengthsM = [.. Enumerable.Range(0, Waves).Select(wave => ShortestM * Portable.Exp(ratio * wave / (Waves - 1)))];
        Vec3[] cyclesPerM = [.. lengthsM.Select(lengthM => random.NormalVector().Normalized() / lengthM)];
        var slope = rmsM / Math.Sqrt(WaveMeanSquare * lengthsM.Sum(lengthM => lengthM * lengthM));
        _groups =
        [
            .. Enumerable.Range(0, rmsM > 0 ? Waves : 0).Chunk(Lanes).Select(waves => new FourWaves(
                Pack(waves, wave => cyclesPerM[wave].X),
                Pack(waves, wave => cyclesPerM[wave].Y),
                Pack(waves, wave => cyclesPerM[wave].Z),
                Pack(waves, _ => random.Uniform()),
                Pack(waves, wave => slope * lengthsM[wave]))),
        ];
        (ReliefM, SteepestSlope) = (CutOffSigmas * rmsM, slope * Waves);
    }

    /// <summary>It never goes further in or out than this.</summary>
    public double ReliefM { get; }

    /// <summary>A bound for every direction.</summary>
    public double SteepestSlope { get; }

    public double AtM(in Vec3 positionM)
    {
        var sum = Vector256<double>.Zero;
        foreach (ref readonly var waves in _groups.AsSpan())
        {
            var cycles = waves.CyclesAlong(positionM) + waves.Phase;
            var u = cycles - Vector256.Round(cycles);
            sum += waves.HeightM * u * (Vector256<double>.One - Vector256.Abs(u + u));
        }

        return Math.Clamp(Total(sum), -ReliefM, ReliefM);
    }

    /// <summary>A bound for one direction, which is about half of that for all.</summary>
    public double SteepestSlopeAlong(in Vec3 direction)
    {
        var sum = Vector256<double>.Zero;
        foreach (ref readonly var waves in _groups.AsSpan())
        {
            sum += waves.HeightM * Vector256.Abs(waves.CyclesAlong(direction));
        }

        return Total(sum);
    }

    private static Vector256<double> Pack(int[] waves, Func<int, double> value) => Vector256.Create(waves.Select(value).ToArray());

    /// <summary>In a fixed order, which <c>Vector256.Sum</c> does not promise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(Vector256<double> lanes) => (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);

    private readonly record struct FourWaves(
        Vector256<double> X, Vector256<double> Y, Vector256<double> Z, Vector256<double> Phase, Vector256<double> HeightM)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> CyclesAlong(in Vec3 pathM) => X * pathM.X + Y * pathM.Y + Z * pathM.Z;
    }
}
