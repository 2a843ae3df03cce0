namespace LunaFsw.Plant.Ground.Maps;

/// <summary>Why a height map is refused. <see cref="GeoTiff"/> adds which file it is, and where that was named.</summary>
internal sealed class UnusableMapException(string why) : Exception(why);
