using LunaFsw.Maths;

namespace LunaFsw.Flight.Guidance;

/// <summary>The latest points of a kind along the track: enough for some hundreds of metres.</summary>
internal sealed class Places
{
    private readonly Vec3[] _pointsM = new Vec3[96];

    /// <summary>Of all that were ever added.</summary>
    public int Count { get; private set; }

    public Span<Vec3> All => _pointsM.AsSpan(0, Math.Min(Count, _pointsM.Length));

    public void Add(Vec3 pointM) => _pointsM[Count++ % _pointsM.Length] = pointM;

    /// <summary>Seen from above.</summary>
    /// <returns>The place of one in <see cref="All"/>, or −1.</returns>
    public int Within(double distanceM, Vec3 pointM)
    {
        var all = All;
        for (var at = 0; at < all.Length; at++)
        {
            if ((all[at] - pointM).Horizontal.LengthSquared < distanceM * distanceM)
            {
                return at;
            }
        }

        return -1;
    }

    public bool HasWithin(double distanceM, Vec3 pointM) => Within(distanceM, pointM) >= 0;
}
