namespace LunaFsw.Plant.Ground.Maps;

/// <summary>The size of a map, and the pad's place on it.</summary>
internal readonly record struct MapWindow(long Columns, long Rows, int PadColumn, int PadRow)
{
    /// <summary>A copy that reaches this many pixels from the pad is made in seconds, and is a quarter of the limit.</summary>
    private const int MostReach = 2000;

    /// <summary>How far from the pad an advised copy should reach, in pixels.</summary>
    public long Reach => Math.Min(MostReach, Math.Max(Math.Max(PadColumn, Columns - PadColumn), Math.Max(PadRow, Rows - PadRow)));

    public GdalCommand Crop()
    {
        long left = Math.Max(0, PadColumn - Reach), top = Math.Max(0, PadRow - Reach);
        long width = Math.Min(Columns, PadColumn + Reach + 1) - left, height = Math.Min(Rows, PadRow + Reach + 1) - top;
        return GdalCommand.Translate($"-srcwin {left} {top} {width} {height}", $"set pad_pixel = [{PadColumn - left}, {PadRow - top}]");
    }
}
