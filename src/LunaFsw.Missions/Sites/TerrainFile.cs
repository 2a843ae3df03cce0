namespace LunaFsw.Missions.Sites;

/// <summary>The height map that a mission file names. It is for the plant alone, and so no part of a <see cref="Mission"/>.</summary>
/// <param name="PadColumn">From 0, at the west edge.</param>
/// <param name="PadRow">From 0, at the north edge.</param>
/// <param name="Band">The name of the heights' band, or its number from 1; null if the mission does not say.</param>
internal sealed record TerrainFile(string Path, int PadColumn, int PadRow, InputPlace NamedAt, string? Band = null);
