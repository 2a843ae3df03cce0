using LunaFsw.Maths;

namespace LunaFsw.Campaigns.Runs;

/// <summary>Of the instants looked at, how many found the true position within three of the filter's sigma, on each axis.</summary>
internal readonly record struct Containment(long Samples, long East, long North, long Up)
{
    private const double Sigmas = 3;

    public static Containment operator +(Containment a, Containment b) =>
        new(a.Samples + b.Samples, a.East + b.East, a.North + b.North, a.Up + b.Up);

    /// <summary>Of one instant.</summary>
    public static Containment Of(Vec3 errorM, Vec3 sigmaM)
    {
        return new(1, Within(0), Within(1), Within(2));

        int Within(int axis) => Math.Abs(errorM[axis]) <= Sigmas * sigmaM[axis] ? 1 : 0;
    }

    /// <returns>Null if nothing was looked at.</returns>
    public Vec3? Shares() => Samples == 0 ? null : new Vec3(East, North, Up).Over(new(Samples, Samples, Samples));
}
