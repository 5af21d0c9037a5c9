using System.Text;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Tests.Messaging;

public class TruckPositionTests
{
    [Theory]
    [InlineData("{'lat':null,'lon':null}")]
    [InlineData("{'lat':137,'lon':35}")]
    [InlineData("{'lat':'NaN','lon':137}")]
    [InlineData("{'lon':137}")]
    [InlineData("'no fix'")]
    [InlineData("[137,35]")]
    public void A_position_that_cannot_be_read_costs_the_truck_its_position_and_nothing_more(string position)
    {
        const string Place = "{'lat':35,'lon':137}";
        var trucks = $"[{{'truckId':'a','location':{position}}},{{'truckId':'b','location':{Place}}}]";
        var json = $"{{'incidentId':'x','location':{Place},'trucks':{trucks}}}".Replace('\'', '"');

        var report = Fields.Read(Encoding.UTF8.GetBytes(json), IncidentMessages.Reported);

        Assert.Equal([null, new GeoPoint(35, 137)], report.Trucks.Select(truck => truck.Location));
    }
}
