using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Plant.Flaws;

/// <summary>The flaws of one thruster, as drawn. Losses and gains are shares of its thrust or flow.</summary>
/// <param name="LagMs">Null for the file's.</param>
/// <param name="FeedLoss">While the main engine flows.</param>
internal readonly record struct ThrusterFlaws(
    double? LagMs, double ColdLoss, double WarmS, double PulseLoss, double PulseWaste, double Roughness, double FeedLoss)
{
    public static ThrusterFlaws Draw(AsBuilt built, bool isMain, FlawDice dice) => new(
        built.ThrustLagMs is { } lagMs ? dice.Size("lag", lagMs) : null,
        dice.Share("cold", built.ColdCatalyst.LossPercent),
        dice.Size("warm", built.ColdCatalyst.WarmS),
        dice.Share("weak", built.WeakPulsePercent),
        dice.Share("wasteful", built.WastefulPulsePercent),
        dice.Share("rough", built.RoughBurning.RmsPercent),
        isMain ? 0 : dice.Share("feed", built.SharedFeedPercent));
}
