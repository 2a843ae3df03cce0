namespace LunaFsw.Plant.Ground.Maps;

/// <summary>Why a height map is refused. <see cref="GeoTiff"/> adds which file it is, and where that was named.</summary>
internal sealed class UnusableMapException(string why, GdalCommand? remedy = null) : Exception(why)
{
    public const string Damaged = "it is cut short or damaged; copy it again";

    public GdalCommand? Remedy => remedy;

    public static void Require(bool holds, string why = Damaged, GdalCommand? remedy = null)
    {
        if (!holds)
        {
            throw new UnusableMapException(why, remedy);
        }
    }
}
