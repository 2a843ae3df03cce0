using System.Collections;

namespace LunaFsw.Plant.Ground.Maps;

internal static class NoData
{
    /// <summary>Gives each NaN the height of the nearest pixel that has one, counted in steps along rows and columns.</summary>
    /// <returns>Which pixels those were; null if none.</returns>
    public static BitArray? Fill(float[] heightsM, int columns)
    {
        if (!heightsM.AsSpan().Contains(float.NaN))
        {
            return null;
        }

        BitArray gaps = new(heightsM.Length);
        Queue<int> front = [];
        for (var pixel = 0; pixel < heightsM.Length; pixel++)
        {
            for (var side = 0; side < 4 && !float.IsNaN(heightsM[pixel]); side++)
            {
                if (float.IsNaN(heightsM[Beside(pixel, side)]))
                {
                    front.Enqueue(pixel);
                    break;
                }
            }
        }

        while (front.TryDequeue(out var pixel))
        {
            for (var side = 0; side < 4; side++)
            {
                if (Beside(pixel, side) is var next && float.IsNaN(heightsM[next]))
                {
                    (heightsM[next], gaps[next]) = (heightsM[pixel], true);
                    front.Enqueue(next);
                }
            }
        }

        return gaps;

        int Beside(int pixel, int side) => side switch
        {
            0 when pixel % columns > 0 => pixel - 1,
            1 when pixel % columns < columns - 1 => pixel + 1,
            2 when pixel >= columns => pixel - columns,
            3 when pixel + columns < heightsM.Length => pixel + columns,
            _ => pixel,
        };
    }
}
