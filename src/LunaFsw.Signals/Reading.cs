namespace LunaFsw.Signals;

/// <summary>A value from a slow sensor. It is fresh in the one frame that first carries it; the default is no reading.</summary>
internal readonly record struct Reading(bool IsFresh, double Value)
{
    public static Reading Of(double value) => new(true, value);
}
