package config

import (
	"crypto/tls"
	"crypto/x509"
	"os"
)

func (c *Config) keyPair(path, certificate, key string) (*tls.Certificate, error) {
	pair, err := tls.LoadX509KeyPair(certificate, key)
	if err != nil {
		return nil, c.Doc.Errorf(path, "%w", err)
	}
	return &pair, nil
}

// PageCertificate reads the web server's files. It is nil if there are none.
func (c *Config) PageCertificate() (*tls.Certificate, error) {
	if c.HTTP == nil || c.HTTP.Certificate == "" {
		return nil, nil
	}
	return c.keyPair("http.tls_certificate", c.HTTP.Certificate, c.HTTP.Key)
}

// BrokerTLS reads the files for MQTT.
func (c *Config) BrokerTLS() (*tls.Config, error) {
	m, config := c.MQTT, &tls.Config{MinVersion: tls.VersionTLS12}
	if m != nil && m.Authority != "" {
		pem, err := os.ReadFile(m.Authority)
		if config.RootCAs = x509.NewCertPool(); err != nil {
			return nil, c.Doc.Errorf("mqtt.tls_authority", "%w", err)
		} else if !config.RootCAs.AppendCertsFromPEM(pem) {
			return nil, c.Doc.Errorf("mqtt.tls_authority", "%s holds no PEM certificate", m.Authority)
		}
	}
	if m != nil && m.Certificate != "" {
		pair, err := c.keyPair("mqtt.tls_certificate", m.Certificate, m.Key)
		if err != nil {
			return nil, err
		}
		config.Certificates = []tls.Certificate{*pair}
	}
	return config, nil
}
