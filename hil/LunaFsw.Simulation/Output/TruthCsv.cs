using LunaFsw.Maths;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Simulation.Output;

internal static class TruthCsv
{
    public const string FileName = "truth.csv";

    private const string Header = "t_s,east_m,north_m,up_m,v_east_mps,v_north_mps,v_up_mps,qw,qx,qy,qz,mass_kg,"
        + "rate_x_radps,rate_y_radps,rate_z_radps,contact\n";

    /// <summary>Micrometres, milligrams, microseconds: the difference of two rows still has several digits.</summary>
    private const int Decimals = 6;

    /// <summary>Keeps a quaternion's length within 1e-8 of one.</summary>
    private const int AngleDecimals = 9;

    public static void Write(TextWriter file, IEnumerable<TruthRow> rows)
    {
        file.Write(Header);
        foreach (var row in rows)
        {
            file.WriteField(row.TS, Decimals);
            WriteFields(file, row.PositionM, Decimals);
            WriteFields(file, row.VelocityMps, Decimals);
            file.WriteField(row.BodyToSite.W, AngleDecimals);
            WriteFields(file, row.BodyToSite.Vector, AngleDecimals);
            file.WriteField(row.MassKg, Decimals);
            WriteFields(file, row.RateRadps, AngleDecimals);
            file.Write(row.Contact ? "1\n" : "0\n");
        }
    }

    private static void WriteFields(TextWriter file, Vec3 vector, int decimals)
    {
        file.WriteField(vector.X, decimals);
        file.WriteField(vector.Y, decimals);
        file.WriteField(vector.Z, decimals);
    }
}
