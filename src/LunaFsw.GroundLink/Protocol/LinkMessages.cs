using System.Runtime.CompilerServices;
using LunaFsw.Signals;

namespace LunaFsw.GroundLink.Protocol;

/// <summary>The answer to a command. It goes to the telemetry address, and also to the command's sender.</summary>
internal readonly record struct Acknowledgement(long TimeUs, ulong Counter, CommandKind Command, Verdict Verdict)
{
    public bool IsAccepted => Verdict == Verdict.Accepted;
}

/// <param name="Run">Any number that changes whenever the numbering starts again, as after a restart.</param>
/// <param name="Number">From 0, without gaps. An event that is sent again keeps its number and its time.</param>
internal readonly record struct NumberedEvent(uint Run, uint Number, FlightEvent Event);

/// <summary>
/// Goes with a piece of a file, to the sender and, unless it is a picture's, to the telemetry address.
/// An accepted fetch gets at least one, even if empty.
/// </summary>
/// <param name="Counter">That of the <c>fetch-file</c> which it answers.</param>
/// <param name="FileCrc">The CRC-32 (System.IO.Hashing's) of all <paramref name="TotalBytes"/>.</param>
internal readonly record struct FilePiece(long TimeUs, ulong Counter, uint Offset, uint TotalBytes, uint FileCrc)
{
    public const int MaxDataBytes = 1024;
}

/// <summary>Send it at least once a second: from it the ground learns of events that it has missed.</summary>
/// <param name="Run">As in <see cref="NumberedEvent"/>.</param>
/// <param name="Events">How many have been numbered in this run.</param>
internal readonly record struct LinkStatistics(long TimeUs, ulong LastCounter, uint Run, uint Events, VerdictCounts Counts);

/// <summary>Sent only by a vehicle that has a map or a picture. From it the ground learns that there are pictures to fetch.</summary>
/// <param name="Run">As in <see cref="NumberedEvent"/>.</param>
/// <param name="Conditions">As in <see cref="FlightStatus"/>. Only those that have no flag in the health packet are sent.</param>
internal readonly record struct PayloadReport(
    long TimeUs, uint Run, int PicturesTriggered, int PicturesStored, MappingStatus Mapping, ulong Conditions);

/// <summary>How many commands got each verdict.</summary>
[InlineArray((int)Verdict.Refused + 1)]
internal struct VerdictCounts : IEquatable<VerdictCounts>
{
    private uint _first;

    public readonly uint Of(Verdict verdict) => this[(int)verdict];

    public void Add(Verdict verdict) => this[(int)verdict]++;

    public readonly VerdictCounts With(Verdict verdict, uint count)
    {
        var counts = this;
        counts[(int)verdict] = count;
        return counts;
    }

    public readonly bool Equals(VerdictCounts other) => ((ReadOnlySpan<uint>)this).SequenceEqual(other);

    public override readonly bool Equals(object? obj) => obj is VerdictCounts other && Equals(other);

    public override readonly int GetHashCode() => (int)Of(Verdict.Accepted);
}
