using LunaFsw.Maths;

namespace LunaFsw.Campaigns.Generation;

/// <summary>Hills, ridges and pits, added one on another. Each keeps off the sites, which a user would choose for being level.</summary>
/// <param name="sites">The pad, the landings and the mission's pit, each with the radius that stays level.</param>
internal sealed class RandomGround(Dice dice, IReadOnlyList<(Vec3 CentreM, double RadiusM)> sites)
{
    /// <summary>Lunar highlands seldom pass 20°, and loose soil slides from about 33°.</summary>
    private const double GentlestDeg = 5, SteepestDeg = 30;

    /// <summary>Of ground that the mission's planner did not know. A map that missed anything steeper would be no map.</summary>
    private const double SteepestUnknownDeg = 15;

    private const double WallM = 4;

    private readonly List<Landform> _forms = [];

    /// <summary>Counted from the pad.</summary>
    public double UpM(Vec3 pointM)
    {
        double upM = 0;
        foreach (var form in _forms)
        {
            upM += form.UpM(pointM);
        }

        return upM;
    }

    /// <summary>A hill, a ridge, a hollow or a pit on a leg, or beside it.</summary>
    public void AddOn(Vec3 fromM, Vec3 toM, double highestM)
    {
        var hill = Landform.Sloping(Between(fromM, toM, 0.2), dice.Between(0.15, 1) * highestM, dice.Between(GentlestDeg, SteepestDeg));
        var beside = hill with { CentreM = hill.CentreM + dice.Bearing() * dice.Between(0, Math.Min(hill.FlankM, 40)) };
        Add(dice.Pick("hill", "hill", "ridge", "ridge", "hollow", "pit") switch
        {
            "hill" => beside,
            "ridge" => hill with { HalfLineM = (Across(fromM, toM) + dice.Bearing() / 2) * dice.Between(30, 150) },
            "hollow" => beside with { HeightM = -hill.HeightM / 2, FlankM = hill.FlankM / 2 },
            _ => new(hill.CentreM, -dice.Between(15, 100), WallM) { TopM = dice.Between(8, 25) },
        });
    }

    /// <summary>A steep hill that a route goes round.</summary>
    public void AddHill(Vec3 centreM, double heightM) => Add(Landform.Sloping(centreM, heightM, SteepestDeg));

    /// <summary>Raises a site on a mesa, or sinks it in a basin.</summary>
    public void Lift(int site, double heightM) => Add(
        Landform.Sloping(sites[site].CentreM, heightM, dice.Between(GentlestDeg, SteepestDeg)) with { TopM = sites[site].RadiusM }, site);

    public void Sink(Vec3 centreM, double radiusM, double depthM) => _forms.Add(new(centreM, -depthM, WallM) { TopM = radiusM });

    /// <summary>A ridge across a leg, that rises to about the leg's own height or past it.</summary>
    public void AddUnknown(Vec3 fromM, Vec3 toM)
    {
        var topM = Between(fromM, toM, 0.4);
        var heightM = (topM.Z - Math.Max(0, UpM(topM))) * dice.Between(0.8, 1.4);
        Add(Landform.Sloping(topM, heightM, dice.Between(GentlestDeg, SteepestUnknownDeg)) with { HalfLineM = Across(fromM, toM) * 40 });
    }

    /// <summary>The highest ground within a width of a leg.</summary>
    public double HighestM(Vec3 fromM, Vec3 toM, double widthM)
    {
        var (steps, sideM) = (1 + (int)((toM - fromM).Horizontal.Length / 2), Across(fromM, toM) * (widthM / 2));
        return Enumerable.Range(0, steps + 1)
            .Max(step => Enumerable.Range(-2, 5).Max(side => UpM(fromM + (toM - fromM) * step / steps + sideM * side)));
    }

    private static Vec3 Across(Vec3 fromM, Vec3 toM) => Vec3.UnitZ.Cross((toM - fromM).Horizontal.Normalized());

    private Vec3 Between(Vec3 fromM, Vec3 toM, double leastShare) => fromM + (toM - fromM) * dice.Between(leastShare, 1);

    /// <summary>A form that would reach a site is made smaller, with the same slopes. A pit that would is left out.</summary>
    private void Add(Landform form, int ownSite = -1)
    {
        var roomM = sites.Where((_, site) => site != ownSite).Min(site => form.DistanceM(site.CentreM) - site.RadiusM);
        if (roomM >= WallM && form.FlankM >= WallM)
        {
            var scale = Math.Min(1, roomM / form.FlankM);
            _forms.Add(form with { HeightM = form.HeightM * scale, FlankM = form.FlankM * scale });
        }
    }
}
