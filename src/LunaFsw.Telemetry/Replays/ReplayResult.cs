namespace LunaFsw.Telemetry.Replays;

/// <param name="Frames">Those run through the core and compared.</param>
/// <param name="Mismatches">Frames in which any output differs from the log.</param>
/// <param name="Unchecked">Frames in the log that a gap kept from being replayed.</param>
/// <param name="Warnings">Gaps, losses, and a log made by another revision.</param>
internal sealed record ReplayResult(long Frames, long Mismatches, Mismatch? First, long Unchecked, IReadOnlyList<string> Warnings)
{
    public required bool HasGap { get; init; }

    /// <summary>Null for a log from before cores named their revision.</summary>
    public required string? LogRevision { get; init; }

    /// <summary>Of the core that replayed it.</summary>
    public required string Revision { get; init; }

    public required Divergence Divergence { get; init; }

    public bool IsSameRevision => LogRevision == Revision;

    public bool IsExact => Frames > 0 && Mismatches == 0 && !HasGap;
}

/// <param name="Frame">From 0.</param>
/// <param name="TimeUs">Since power-on.</param>
/// <param name="What">The first field that differs, with both values.</param>
internal sealed record Mismatch(long Frame, long TimeUs, string What);
