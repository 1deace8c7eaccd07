import type { Time } from '../../../shared/base/time.ts';

/** A version 2 message to start from. It has two faults: a misspelt value, and swapped coordinates. */
export function exampleMessage(now: Time): string {
  const time = new Date(now).toISOString().replace(/\.\d+/, '');
  return `<d2LogicalModel xmlns="http://datex2.eu/schema/2/2_0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" modelBaseVersion="2">
  <exchange>
    <supplierIdentification>
      <country>nl</country>
      <nationalIdentifier>EXAMPLE</nationalIdentifier>
    </supplierIdentification>
  </exchange>
  <payloadPublication xsi:type="SituationPublication" lang="en">
    <publicationTime>${time}</publicationTime>
    <publicationCreator>
      <country>nl</country>
      <nationalIdentifier>EXAMPLE</nationalIdentifier>
    </publicationCreator>
    <situation id="S1" version="1">
      <headerInformation>
        <confidentiality>noRestriction</confidentiality>
        <informationStatus>real</informationStatus>
      </headerInformation>
      <situationRecord xsi:type="VehicleObstruction" id="S1-1" version="1">
        <situationRecordCreationTime>${time}</situationRecordCreationTime>
        <situationRecordVersionTime>${time}</situationRecordVersionTime>
        <probabilityOfOccurrence>certain</probabilityOfOccurrence>
        <validity>
          <validityStatus>active</validityStatus>
          <validityTimeSpecification>
            <overallStartTime>${time}</overallStartTime>
          </validityTimeSpecification>
        </validity>
        <groupOfLocations xsi:type="Point">
          <pointByCoordinates>
            <pointCoordinates>
              <latitude>5.07</latitude>
              <longitude>52.07</longitude>
            </pointCoordinates>
          </pointByCoordinates>
        </groupOfLocations>
        <vehicleObstructionType>brokenDownVehical</vehicleObstructionType>
      </situationRecord>
    </situation>
  </payloadPublication>
</d2LogicalModel>
`;
}
