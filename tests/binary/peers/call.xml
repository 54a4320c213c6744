<?xml version="1.0"?>
<scenario name="A gateway places an emergency call with the IAM in iam.bin, and hangs up">
  <send retrans="500"><![CDATA[
INVITE sip:112@psap.example SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
Call-ID: [call_id]
From: <sip:anonymous@gateway.example>;tag=gateway
To: <sip:112@psap.example>
CSeq: 10 INVITE
Contact: <sip:[local_ip]:[local_port]>
Content-Type: multipart/mixed; boundary="part"
Content-Length: [len]

--part
Content-Type: application/isup; version=itu-t92+

[file name="iam.bin"]
--part--
  ]]></send>
  <recv response="180" optional="true"/>
  <recv response="200"/>
  <send><![CDATA[
ACK sip:112@psap.example SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
[last_Call-ID:]
[last_From:]
[last_To:]
CSeq: 10 ACK
Content-Length: 0
  ]]></send>
  <send retrans="500"><![CDATA[
BYE sip:112@psap.example SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
[last_Call-ID:]
[last_From:]
[last_To:]
CSeq: 11 BYE
Content-Length: 0
  ]]></send>
  <recv response="200"/>
</scenario>
