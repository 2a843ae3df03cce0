namespace LunaFsw.Avionics.Recording;

/// <param name="Frames">Those run through the core and compared.</param>
/// <param name="Mismatches">Frames in which any output differs from the log.</param>
/// <param name="Unchecked">Frames in the log that follow a gap, and so cannot be replayed.</param>
/// <param name="Warnings">Gaps, losses, and a log made by other software.</param>
internal sealed record ReplayResult(long Frames, long Mismatches, Mismatch? First, long Unchecked, IReadOnlyList<string> Warnings)
{
    public bool IsExact => Frames > 0 && Mismatches == 0 && Unchecked == 0;
}

/// <param name="Frame">From 0.</param>
/// <param name="TimeUs">Since power-on.</param>
/// <param name="What">The first field that differs, with both values.</param>
internal sealed record Mismatch(long Frame, long TimeUs, string What);
