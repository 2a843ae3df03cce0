using System.Buffers.Binary;
using LunaFsw.Maths;

namespace LunaFsw.RigLink.Connectors;

/// <summary>
/// An ICM-42688-P in the rig. Each step brings one burst of it, from the data registers on into the FIFO, so that a frame needs no
/// round trip of its own. The data registers stand in for a FIFO that the rig does not model, or that is too far behind.
/// </summary>
internal sealed class RemoteImu(RemoteBus bus, RigPace pace) : LinkedImu
{
    // Places in a burst, after its address.
    private const int AccelAt = 1, GyroAt = 7, StatusAt = 15, CountAt = 16, PacketsAt = 18;

    /// <summary>As many as end within the bank, for a rig that only has registers there.</summary>
    private const int BurstPackets = 4;
    private const byte AccelData = 0x1F, DataReady = 0x08;

    private static readonly byte[] Request = [AccelData | ReadFlag, .. new byte[PacketsAt - 1 + BurstPackets * PacketBytes]];

    private bool _isBehind;

    public static ReadOnlySpan<byte> Burst => Request;

    /// <param name="reply">To <see cref="Burst"/>.</param>
    public void Take(long timeUs, ReadOnlySpan<byte> reply)
    {
        var isBehindForLong = pace == RigPace.RealTime && Waiting(reply) > BurstPackets;
        if (Waiting(reply) > 0 && !isBehindForLong)
        {
            TakePackets(reply);
        }
        else if ((reply[StatusAt] & DataReady) != 0 && reply[StatusAt] != 0xFF)
        {
            // At the ranges that the driver sets.
            var forceMps2 = Counts(reply[AccelAt..]) * (Units.StandardGravityMps2 / 2048);
            var rateRadps = Counts(reply[GyroAt..]) * (Units.RadPerDeg / 16.4);
            if ((forceMps2 + rateRadps).IsFinite)
            {
                Append(timeUs, forceMps2, rateRadps, double.NaN);
            }
        }
    }

    /// <summary>In lockstep there is time to fetch a backlog, so the driver sees what it would in the simulator.</summary>
    public void CatchUp()
    {
        Span<byte> reply = stackalloc byte[Request.Length];
        try
        {
            // Bounded, whatever count the rig gives.
            for (var bursts = 0; _isBehind && bursts < 2048 / (BurstPackets * PacketBytes); bursts++)
            {
                bus.Transfer(Burst, reply);
                TakePackets(reply);
            }
        }
        catch (IOException)
        {
            // The link is down, which its owner finds out.
        }

        _isBehind = false;
    }

    protected override void Transfer(ReadOnlySpan<byte> write, Span<byte> read) => bus.Transfer(write, read);

    private static int Waiting(ReadOnlySpan<byte> reply) => BinaryPrimitives.ReadUInt16BigEndian(reply[CountAt..]) / PacketBytes;

    private static Vec3 Counts(ReadOnlySpan<byte> data) => new(Count(data), Count(data[2..]), Count(data[4..]));

    /// <summary>The end of this range is a little short of a packet's, and must still read as clipped.</summary>
    private static double Count(ReadOnlySpan<byte> data) => BinaryPrimitives.ReadInt16BigEndian(data) switch
    {
        short.MinValue => double.NaN,
        var count and (short.MaxValue or -short.MaxValue) => 2.0 * count,
        var count => count,
    };

    private void TakePackets(ReadOnlySpan<byte> reply)
    {
        _isBehind = Waiting(reply) > BurstPackets;
        for (var packet = 0; packet < Math.Min(Waiting(reply), BurstPackets); packet++)
        {
            reply.Slice(PacketsAt + packet * PacketBytes, PacketBytes).CopyTo(Append());
        }
    }
}
