namespace LunaFsw.Missions;

/// <summary>An upright cylinder about the pad that the vehicle must stay in. A bound that is null follows the route.</summary>
/// <param name="CeilingM">A height in the site frame, as is <paramref name="FloorM"/>.</param>
/// <param name="ShutsValves">Outside it every valve shuts, as range safety demands. Otherwise the vehicle lands.</param>
internal sealed record Geofence(double? RadiusM = null, double? CeilingM = null, double? FloorM = null, bool ShutsValves = false);
