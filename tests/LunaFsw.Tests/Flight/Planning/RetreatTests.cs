using CsCheck;
using LunaFsw.Flight;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class RetreatTests
{
    [Fact]
    public void From_any_clear_point_both_retreats_keep_clear_of_the_rock_and_end_on_the_ground()
    {
        var (site, pit) = (Reference.Site, Reference.Site.Pit!);
        Gen.Select(Between(100, 280), Between(-70, 70), Between(-105, 60), Between(0, 8),
            (e, n, u, sigmaM) => (At: new Vec3(e, n, u), sigmaM))
            .Where(start => start.At.Z > site.GroundHeightM(start.At) + 1 && RimDistance.OfPointM(pit, start.At) >= 5)
            .Check(start =>
            {
                var retreat = new Retreat(Reference, new(start.sigmaM, start.sigmaM, 0.3));
                RouteLeg[] home = new RouteLeg[Retreat.MostLegs], nearest = new RouteLeg[Retreat.MostLegs];
                home = home[..retreat.Home(start.At, home)];
                nearest = nearest[..retreat.Nearest(start.At, Capability.Of(Reference, 14), nearest)];

                Assert.Equal(Vec3.Zero, home[^1].ToM);
                Assert.Equal((site.GroundHeightM(nearest[^1].ToM), true), (nearest[^1].ToM.Z, nearest[^1].Land));
                Assert.InRange(Math.Abs(pit.InsideRimM(nearest[^1].ToM)), 5 + 3 * start.sigmaM - 1e-9, 200);
                Assert.All(home.Concat(nearest), leg =>
                {
                    Assert.InRange(RimDistance.OfPointM(pit, RimDistance.NearestOnLegM(pit, leg.FromM, leg.ToM)), 4, 300);
                    Assert.False(!leg.Land && RimDistance.SurfaceCrossingM(leg.FromM, leg.ToM) is { } atM && pit.InsideRimM(atM) < 0);
                });
            },
            count: 2000);
    }
}
