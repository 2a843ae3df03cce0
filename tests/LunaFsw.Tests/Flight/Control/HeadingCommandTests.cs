using LunaFsw.Flight;
using LunaFsw.Flight.Control;
using LunaFsw.Maths;

namespace LunaFsw.Tests.Flight.Control;

public sealed class HeadingCommandTests
{
    [Fact]
    public void After_pictures_the_turn_goes_on_from_their_heading()
    {
        var (carousel, payload) = (new HeadingCommand(carouselDps: 12), new PayloadRequest { Upright = Quat.FromHeading(0.5) });
        var hovering = new VehicleState { PositionM = Vec3.UnitZ * 20 };

        Assert.Equal(120, TurnDegAfter(10, photos: 0), 0.01);
        Assert.Equal(0, TurnDegAfter(1, photos: 4), 0.01);
        Assert.Equal(12, TurnDegAfter(1, photos: 0), 0.01);

        double TurnDegAfter(double seconds, int photos)
        {
            var (demand, upright) = (new Demand { Leg = new() { Photos = photos } }, payload.Upright);
            for (var period = 0; period < Math.Round(seconds / Periods.ControlS); period++)
            {
                upright = carousel.Upright(payload, demand, hovering, mayTurn: true);
            }

            return (payload.Upright.Inverse * upright).ToRotationVector().Z * Units.DegPerRad;
        }
    }
}
