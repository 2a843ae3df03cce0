using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>Where the altimeter was and where it looked, by the estimate, over the time that a range may be old.</summary>
internal sealed class BeamHistory(AltimeterSpec spec, Strapdown strapdown)
{
    /// <summary>A power of two; at 10 ms each, longer than any delay that is declared or believed.</summary>
    private const int Capacity = 32;

    private readonly Beam[] _beams = new Beam[Capacity];
    private long _count;

    /// <summary>The estimate has jumped, so where it was says nothing.</summary>
    public void Clear() => _count = 0;

    /// <summary>Every 10 ms.</summary>
    public void Add(long nowMs) => _beams[_count++ % Capacity] = Present(nowMs);

    /// <summary>Follows a correction of the position.</summary>
    public void Shift(Vec3 byM)
    {
        foreach (ref var beam in _beams.AsSpan())
        {
            beam.OriginM += byM;
        }
    }

    /// <returns>The beam as it was, from the altimeter to its footprint, and how fast that footprint was rising.</returns>
    public (Vec3 OriginM, Vec3 BeamM, double RiseMps) Trace(double rangeM, long nowMs, double ageS)
    {
        var (thenMs, later) = (nowMs - ageS * 1000, Present(nowMs));
        var earlier = later with { TimeMs = nowMs - 1, OriginM = later.OriginM - strapdown.VelocityMps * 0.001 };
        var isRecorded = false;
        for (var at = _count - 1; at >= Math.Max(0, _count - Capacity) && (!isRecorded || earlier.TimeMs > thenMs); at--)
        {
            if (_beams[at % Capacity].TimeMs < nowMs)
            {
                (later, earlier, isRecorded) = (isRecorded ? earlier : later, _beams[at % Capacity], true);
            }
        }

        var spanMs = later.TimeMs - earlier.TimeMs;
        var (share, movedM, sweptM) =
            ((thenMs - earlier.TimeMs) / spanMs, later.OriginM - earlier.OriginM, (later.Direction - earlier.Direction) * rangeM);
        return (earlier.OriginM + movedM * share, earlier.Direction * rangeM + sweptM * share, (movedM.Z + sweptM.Z) * 1000 / spanMs);
    }

    private Beam Present(long nowMs) =>
        new(nowMs, strapdown.PositionM + strapdown.BodyToSite.Rotate(spec.PositionM), strapdown.BodyToSite.Rotate(spec.Direction));

    private record struct Beam(long TimeMs, Vec3 OriginM, Vec3 Direction);
}
