using System.Runtime;

namespace LunaFsw.Onboard.Hosting;

/// <summary>Keeps the garbage collector, which stops every thread, from running once the vehicle is told to arm.</summary>
/// <param name="reserveBytes">What may be allocated before the collector has to run after all; 0 leaves it alone.</param>
internal sealed class CollectorGuard(long reserveBytes)
{
    /// <summary>For the messages about events on the pad, and for rare fault paths.</summary>
    public const long FlightReserveBytes = 16 << 20;

    private volatile bool _isArmed;
    private long _allocatedBefore;
    private int _collectionsBefore;

    public int Collections => _isArmed ? GC.CollectionCount(0) - _collectionsBefore : 0;

    /// <summary>Three quarters of the reserve are kept for the flight.</summary>
    public bool HasRoomToSpare => !_isArmed || reserveBytes == 0
        || (GCSettings.LatencyMode == GCLatencyMode.NoGCRegion && GC.GetTotalAllocatedBytes() - _allocatedBefore < reserveBytes / 4);

    /// <summary>Before the arm command reaches the core, since making the reserve may itself collect.</summary>
    public void Reserve()
    {
        if (reserveBytes > 0)
        {
            if (GCSettings.LatencyMode == GCLatencyMode.NoGCRegion)
            {
                GC.EndNoGCRegion();
            }

            GC.TryStartNoGCRegion(reserveBytes + (1 << 20), lohSize: 1 << 20);
        }

        (_allocatedBefore, _collectionsBefore, _isArmed) = (GC.GetTotalAllocatedBytes(), GC.CollectionCount(0), true);
    }
}
